package org.rankwise.mcmc.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.model.Term;
import org.rankwise.prior.DrawablePrior;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Scale;
import org.rankwise.prior.ScaleLaw;

/**
 * One term drawn from its prior.
 *
 * @param matrix the term's M, zero outside its blocks
 * @param free both factors as standard normals, or else the entries of M within its blocks
 * @param logScales the learned ones: those of the factor columns, and then the shared one
 */
public record TermValue(DMatrixRMaj matrix, List<DMatrixRMaj> free, double[] logScales) {
  /** The density of the row scales is their law's to a power, log-uniform from 1 to this. */
  private static final double LARGEST_POWER = 16;

  /** Draws a term whose unit is 1. The rank matters only under a factor prior. */
  static TermValue draw(WorkingTerm term, int rank, int columns, Rng rng) {
    return term.prior() instanceof FactorPrior factors
        ? factored(term, factors, rank, columns, rng)
        : whole(term, (DrawablePrior) term.prior(), rng);
  }

  private static TermValue factored(
      WorkingTerm term, FactorPrior prior, int rank, int columns, Rng rng) {
    DoubleStream.Builder learned = DoubleStream.builder();
    double[] columnScales = new double[rank];
    Arrays.setAll(columnScales, k -> scale(prior.columnScale(), learned, rng));
    double shared = scale(prior.scale(), learned, rng);
    double leftSd = Math.sqrt(prior.leftVariance(term.design().predictors()));
    int width = term.design().width();
    double[] rowScales =
        prior
            .rowScales()
            .map(law -> rowScales(law, width, rng))
            .orElseGet(() -> Matrices.filled(width, 1, 1).data);
    List<DMatrixRMaj> free =
        List.of(rng.normals(rowScales.length, rank), rng.normals(columns, rank));
    DMatrixRMaj left = Matrices.scaled(Matrices.scaleRows(free.get(0), rowScales), leftSd);
    DMatrixRMaj matrix =
        Dense.outer(
            term.design().isIdentity() ? term.rows().mask(left) : left,
            term.columns().mask(Matrices.scaleColumns(free.get(1), columnScales)));
    return new TermValue(Matrices.scaled(matrix, shared), free, learned.build().toArray());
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

  private static TermValue whole(WorkingTerm term, DrawablePrior prior, Rng rng) {
    DoubleStream.Builder learned = DoubleStream.builder();
    double scale = scale(prior.scale(), learned, rng);
    int width = term.columns().size();
    DMatrixRMaj spreader =
        term.columns()
            .pad(
                term.source().kind() == Term.Kind.ROW_EFFECTS
                    ? Matrices.filled(width, 1, 1)
                    : Matrices.identity(width));
    DMatrixRMaj drawn = prior.draw(term.freeRows(), spreader.numCols, rng);
    if (drawn.numRows != term.freeRows() || drawn.numCols != spreader.numCols) {
      throw new BadInputException(
          "The prior of '%s' drew a %s x %s matrix. Return the %s x %s that was asked for."
              .formatted(
                  term.name(), drawn.numRows, drawn.numCols, term.freeRows(), spreader.numCols));
    }
    DMatrixRMaj free = Matrices.scaled(drawn, scale);
    return new TermValue(
        Dense.outer(term.design().isIdentity() ? term.rows().pad(free) : free, spreader),
        List.of(free),
        learned.build().toArray());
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
