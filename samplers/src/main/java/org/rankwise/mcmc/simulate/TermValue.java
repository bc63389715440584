package org.rankwise.mcmc.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.SideParameters;
import org.rankwise.core.problem.TermShape;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.prior.DrawablePrior;
import org.rankwise.prior.EffectPrior;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Scale;
import org.rankwise.prior.ScaleLaw;
import org.rankwise.prior.SidePrior;

/**
 * One term drawn from its prior.
 *
 * @param factors the term's M times the column design's transpose, zero outside its blocks
 * @param free both factors as standard normals, or else M's free entries, as standard normals under
 *     an {@link EffectPrior}
 * @param logScales the learned ones: those of the columns, and then the shared one
 * @param scale the prior's scale, as a fit reports it
 * @param sides the parameters of the left and the right side, if M has factors
 */
public record TermValue(
    Factors factors,
    List<DMatrixRMaj> free,
    double[] logScales,
    double[] scale,
    List<SideParameters> sides) {
  /** The density of the row scales is their law's to a power, log-uniform from 1 to this. */
  private static final double LARGEST_POWER = 16;

  /** Draws a term whose unit is 1. The rank matters only under a factor prior. */
  static TermValue draw(WorkingTerm term, int rank, Rng rng) {
    if (term.prior() instanceof FactorPrior factors) {
      return factored(term, factors, rank, rng);
    }
    return term.prior() instanceof EffectPrior effects
        ? effects(term, effects, rng)
        : whole(term, (DrawablePrior) term.prior(), rng);
  }

  /** Names the reported parameters of a term's two sides. */
  public static List<ParameterBlock> named(
      WorkingTerm term, SideParameters left, SideParameters right, Table y) {
    if (left.size() + right.size() == 0) {
      return List.of();
    }
    return Stream.concat(
            left.named(term.rowPrefix(), TermShape.rowNames(term.source(), y)).stream(),
            right.named(term.columnPrefix(), TermShape.columnNames(term.source(), y)).stream())
        .toList();
  }

  /**
   * Returns an {@link EffectPrior}'s scale as a fit reports it, given those of M's free columns.
   */
  public static double[] reportedScales(WorkingTerm term, double[] scales) {
    if (!((EffectPrior) term.prior()).columnScale().isLearned()) {
      return new double[] {scales[0]};
    }
    return term.columnDesign() == null
        ? term.columns().pad(DMatrixRMaj.wrap(scales.length, 1, scales)).data
        : scales;
  }

  private static TermValue factored(WorkingTerm term, FactorPrior prior, int rank, Rng rng) {
    DoubleStream.Builder learned = DoubleStream.builder();
    double[] columnScales = new double[rank];
    Arrays.setAll(columnScales, k -> scale(prior.columnScale(), learned, rng));
    double shared = scale(prior.scale(), learned, rng);
    Arrays.setAll(columnScales, k -> shared * columnScales[k]);
    int width = term.design().width();
    double[] rowScales =
        prior.rowSide() instanceof SidePrior.RowScaled scaled
            ? rowScales(scaled.law(), width, rng)
            : Matrices.filled(width, 1, 1).data;
    List<DMatrixRMaj> free = List.of(rng.normals(width, rank), rng.normals(term.width(), rank));
    List<SideParameters> sides =
        List.of(
            SideParameters.ofRows(term, prior.rowSide(), rank).draw(rng),
            SideParameters.ofColumns(term, prior.columnSide(), rank).draw(rng));
    DMatrixRMaj left =
        Matrices.scaled(
            Matrices.scaleRows(sides.get(0).law().at(free.get(0)), rowScales),
            Math.sqrt(prior.leftVariance(term.design().predictors())));
    DMatrixRMaj right = Matrices.scaleColumns(sides.get(1).law().at(free.get(1)), columnScales);
    DMatrixRMaj across = term.columnDesign();
    Factors factors =
        new Factors(
            term.design().isIdentity() ? term.rows().mask(left) : left,
            across == null ? term.columns().mask(right) : Dense.times(across, right));
    return new TermValue(factors, free, learned.build().toArray(), new double[] {shared}, sides);
  }

  /** Draws by rejection from the law itself, whose peak is found on a fine grid. */
  private static double[] rowScales(ScaleLaw law, int count, Rng rng) {
    double power = Math.pow(LARGEST_POWER, rng.nextDouble());
    double peak =
        IntStream.rangeClosed(-500, 500)
            .mapToDouble(k -> law.logDensity(k / 50.0))
            .max()
            .orElseThrow();
    return DoubleStream.generate(() -> law.drawLog(rng))
        .filter(log -> rng.nextDouble() < Math.exp((power - 1) * (law.logDensity(log) - peak)))
        .limit(count)
        .map(Math::exp)
        .toArray();
  }

  private static TermValue effects(WorkingTerm term, EffectPrior prior, Rng rng) {
    DoubleStream.Builder learned = DoubleStream.builder();
    double[] scales = new double[term.freeColumns()];
    Arrays.setAll(scales, k -> scale(prior.columnScale(), learned, rng));
    double shared = scale(prior.scale(), learned, rng);
    Arrays.setAll(scales, k -> shared * scales[k]);
    DMatrixRMaj normals = rng.normals(term.freeRows(), scales.length);
    return new TermValue(
        Factors.ofFreeEntries(term, Matrices.scaleColumns(normals, scales)),
        List.of(normals),
        learned.build().toArray(),
        reportedScales(term, scales),
        List.of());
  }

  private static TermValue whole(WorkingTerm term, DrawablePrior prior, Rng rng) {
    DoubleStream.Builder learned = DoubleStream.builder();
    double scale = scale(prior.scale(), learned, rng);
    DMatrixRMaj drawn = prior.draw(term.freeRows(), term.freeColumns(), rng);
    if (drawn.numRows != term.freeRows() || drawn.numCols != term.freeColumns()) {
      throw new BadInputException(
          "The prior of '%s' drew a %s x %s matrix. Return the %s x %s that was asked for."
              .formatted(
                  term.name(), drawn.numRows, drawn.numCols, term.freeRows(), term.freeColumns()));
    }
    DMatrixRMaj free = Matrices.scaled(drawn, scale);
    return new TermValue(
        Factors.ofFreeEntries(term, free),
        List.of(free),
        learned.build().toArray(),
        new double[] {scale},
        List.of());
  }

  private static double scale(Scale scale, DoubleStream.Builder learned, Rng rng) {
    if (!scale.isLearned()) {
      return scale.value();
    }
    double log = scale.law().drawLog(rng);
    learned.add(log);
    return Math.exp(log);
  }
}
