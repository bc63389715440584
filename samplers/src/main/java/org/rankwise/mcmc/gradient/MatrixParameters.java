package org.rankwise.mcmc.gradient;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.mcmc.simulate.TermValue;
import org.rankwise.prior.Scale;
import org.rankwise.prior.SmoothPrior;

/**
 * M / unit entry by entry, then log(scale / unit) if the scale is learned. M is held on the
 * design's principal axes, where a diagonal metric can undo the correlation between predictors.
 */
final class MatrixParameters implements TermParameters {
  /** Above this many predictors the rotation would cost more than it saves. */
  private static final int MAX_ROTATED = 500;

  private final WorkingTerm term;
  private final SmoothPrior prior;
  private final int offset;
  private final int columns;
  private final DesignMatrix axes;

  /** Takes a prior that acts on the term's free entries alone. */
  MatrixParameters(WorkingTerm term, SmoothPrior prior, int offset) {
    this.term = term;
    this.prior = prior;
    this.offset = offset;
    columns = term.freeColumns();
    DesignMatrix design = term.design();
    axes =
        design.selects() || design.width() > MAX_ROTATED
            ? DesignMatrix.identity(term.freeRows())
            : DesignMatrix.of(Dense.eigen(Dense.gram(design.matrix())).vectors());
  }

  @Override
  public int size() {
    return entries() + (prior.scale().isLearned() ? 1 : 0);
  }

  @Override
  public Factors factors(double[] position) {
    return Factors.ofFreeEntries(term, matrix(position, term.unit()));
  }

  @Override
  public double[] scale(double[] position) {
    return new double[] {
      Math.exp(
          term.logScaleCentre() + (prior.scale().isLearned() ? position[offset + entries()] : 0))
    };
  }

  @Override
  public double backward(double[] position, Factors factors, TermScore score, double[] gradient) {
    Scale scale = prior.scale();
    double inverse = 1 / scale(position)[0];
    DMatrixRMaj standard =
        term.isWhole() && term.columnDesign() == null
            ? Matrices.scaled(factors.matrix(), inverse)
            : matrix(position, term.unit() * inverse);
    DMatrixRMaj slope = standard.createLike();
    double value = prior.logDensity(standard, slope);
    if (scale.isLearned()) {
      double relative = position[offset + entries()];
      value += scale.law().logDensity(relative) - entries() * relative;
      gradient[offset + entries()] =
          scale.law().slope(relative) - entries() - Matrices.dot(slope, standard);
    }
    CommonOps_DDRM.add(
        term.unit(),
        TermParameters.ofFreeEntries(term, score),
        term.unit() * inverse,
        slope,
        slope);
    System.arraycopy(axes.transposeTimes(slope).data, 0, gradient, offset, entries());
    return value;
  }

  @Override
  public DoubleStream run(TermValue value) {
    return DoubleStream.concat(
        Arrays.stream(axes.transposeTimes(value.free().get(0)).data),
        Arrays.stream(value.logScales()));
  }

  private DMatrixRMaj matrix(double[] position, double multiple) {
    return Matrices.scaled(
        axes.times(TermParameters.read(position, offset, axes.width(), columns)), multiple);
  }

  private int entries() {
    return axes.width() * columns;
  }
}
