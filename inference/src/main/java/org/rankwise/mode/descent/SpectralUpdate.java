package org.rankwise.mode.descent;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Operator;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.linalg.TruncatedSvd;
import org.rankwise.core.random.Rng;
import org.rankwise.prior.SpectralPrior;

/**
 * A proximal step by the {@link SingularThreshold}. The guess holds the last iterate's right
 * vectors, so the proximal problem is solved over a set that has a point at least as good as that
 * iterate, and the objective cannot rise.
 */
record SpectralUpdate(Placement placement, SpectralPrior prior, boolean fullDecompositions, Rng rng)
    implements Update {
  @Override
  public Iterate start(Factors matrix) {
    Svd svd = Combinations.svd(matrix);
    double[] values = SingularThreshold.above(svd.values(), 0);
    return new Iterate(
        SingularThreshold.factors(svd, values),
        svd.truncated(values.length).right(),
        penalty(values),
        0);
  }

  @Override
  public Iterate step(Factors from, Iterate last, StepRule rule) {
    double step = rule.step(placement);
    Operator target = placement.target(relieved(from, last.matrix(), step), step);
    SingularThreshold threshold = new SingularThreshold(new Proximal(prior, step), rng);
    SingularThreshold.Result next =
        fullDecompositions
            ? threshold.of(Dense.svd(target.formed()))
            : threshold.of(
                target, guess(from, last), last.matrix().right().numCols, rule.checksConvergence());
    return new Iterate(
        next.matrix(),
        next.guess(),
        penalty(next.values()),
        rule.violation(placement, next.matrix(), from));
  }

  /**
   * Adds a gradient step on the penalty's concave part, -step U diag(c'(s)) V'. The tangent is
   * taken at the last iterate, because an extrapolation has small singular values that mean
   * nothing.
   */
  private Factors relieved(Factors from, Factors last, double step) {
    double[] shares =
        Arrays.stream(Matrices.columnSquares(last.right()))
            .map(Math::sqrt)
            .map(value -> -step * prior.concaveSlope(value / scale()) / (scale() * value))
            .toArray();
    return Arrays.stream(shares).noneMatch(share -> share > 0)
        ? from
        : Combinations.sum(
            1, from, 1, new Factors(last.left(), Matrices.scaleColumns(last.right(), shares)));
  }

  /**
   * Turns the kept vectors to the row space of an extrapolation. One step from the old ones would
   * lag behind it, and the lag would act as friction on the momentum.
   */
  private static DMatrixRMaj guess(Factors from, Iterate last) {
    int rank = last.matrix().right().numCols;
    if (rank == 0 || from.right().numCols == rank) {
      return last.guess();
    }
    DMatrixRMaj turned =
        TruncatedSvd.orthonormal(
            Dense.times(
                from.right(), Dense.inner(from.features(null), last.matrix().features(null))));
    DMatrixRMaj spares = Matrices.columns(last.guess(), rank, last.guess().numCols - rank);
    return Matrices.beside(turned.numRows, List.of(turned, TruncatedSvd.deflate(spares, turned)));
  }

  private double penalty(double[] values) {
    return prior.penalty(times(values, 1 / scale()));
  }

  private double scale() {
    return prior.scale().value();
  }

  private static double[] times(double[] values, double factor) {
    return Arrays.stream(values).map(value -> value * factor).toArray();
  }

  /** A prior's proximal step, at its own scale. */
  private record Proximal(SpectralPrior prior, double step) implements SingularThreshold.Rule {
    @Override
    public double[] shrunk(double[] values) {
      double scale = prior.scale().value();
      double[] unit = times(SingularThreshold.above(values, threshold()), 1 / scale);
      return times(prior.shrink(unit, step / (scale * scale)), scale);
    }

    /** Under a cap on the rank, a value must displace the last one that is kept. */
    @Override
    public double entry(double[] values) {
      int kept = shrunk(values).length;
      if (kept == SingularThreshold.above(values, threshold()).length) {
        return threshold();
      }
      return kept == 0 ? Double.POSITIVE_INFINITY : values[kept - 1];
    }

    private double threshold() {
      double scale = prior.scale().value();
      return scale * prior.threshold(step / (scale * scale));
    }
  }
}
