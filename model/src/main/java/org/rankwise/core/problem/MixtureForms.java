package org.rankwise.core.problem;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.family.Family;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.model.Term;
import org.rankwise.prior.GaussianMixturePrior;
import org.rankwise.prior.SmoothPrior;

/**
 * Which conditionals of a {@link GaussianMixturePrior} hold. By Fisher's identity, if the rows of V
 * are N(0, W^-1) given W, the prior's gradient is -V E(W | V). So each side's draws of W imply a
 * gradient, which is compared with the density's or, failing that, with the other side's.
 *
 * @param byColumn whether the matrix's columns are independent given a precision over predictors
 * @param byRow whether its rows are, given one over responses
 * @param contradictsDensity whether the sides agree with each other but not with the log density
 */
public record MixtureForms(boolean byColumn, boolean byRow, boolean contradictsDensity) {
  /** A larger matrix is tested at this order, if the prior allows. */
  private static final int LARGEST_ORDER = 200;

  private static final int DRAWS = 400;
  private static final int DRAWS_IF_LARGE = 60;
  private static final int LARGE_ORDER = 50;

  /** Tests the prior of a term, unless it is built in. */
  public static MixtureForms of(Term term, GaussianMixturePrior prior, Table y) {
    if (prior instanceof Family.Member || prior.hasIndependentEntries()) {
      return new MixtureForms(true, true, false);
    }
    int[] shape = TermShape.freeSize(term, y);
    MixtureForms forms =
        at(prior, Math.min(shape[0], LARGEST_ORDER), Math.min(shape[1], LARGEST_ORDER));
    boolean reduced = Math.max(shape[0], shape[1]) > LARGEST_ORDER;
    return reduced && !forms.byColumn && !TermShape.hasRowFactors(term)
        ? at(prior, shape[0], shape[1])
        : forms;
  }

  private static MixtureForms at(GaussianMixturePrior prior, int rows, int columns) {
    Rng rng = Rng.stream(0);
    boolean byColumn = true;
    boolean byRow = !prior.isOneSided();
    boolean sidesAgree = byRow;
    for (double size : new double[] {0.3, 3}) {
      DMatrixRMaj matrix = uneven(rows, columns, size, rng);
      Optional<Gradient> ofColumns =
          Gradient.implied(prior, Matrices.transpose(matrix), rng).map(Gradient::transposed);
      Optional<Gradient> ofRows =
          prior.isOneSided() ? Optional.empty() : Gradient.implied(prior, matrix, rng);
      sidesAgree &= agree(ofColumns, ofRows);
      Optional<Gradient> stated = Gradient.stated(prior, matrix);
      // With no density, a side is known to hold only if there is no other reading of the draws.
      byColumn &=
          stated.isPresent() ? agree(ofColumns, stated) : ofColumns.isPresent() && ofRows.isEmpty();
      byRow &= agree(ofRows, stated);
    }
    return sidesAgree
        ? new MixtureForms(true, true, prior instanceof SmoothPrior && !byColumn && !byRow)
        : new MixtureForms(byColumn, byRow, false);
  }

  /** Rows and columns of unlike size show up a prior that treats the two differently. */
  private static DMatrixRMaj uneven(int rows, int columns, double size, Rng rng) {
    DMatrixRMaj matrix = rng.normals(rows, columns);
    Arrays.setAll(
        matrix.data,
        k ->
            matrix.data[k]
                * size
                * (k / columns % 2 == 0 ? 2 : 0.2)
                * (k % columns % 2 == 0 ? 0.4 : 1.5));
    return matrix;
  }

  private static boolean agree(Optional<Gradient> one, Optional<Gradient> other) {
    return one.isPresent() && other.isPresent() && !one.get().differsFrom(other.get());
  }

  /** An estimate of the prior's gradient, with each entry's squared Monte Carlo error. */
  private record Gradient(DMatrixRMaj mean, DMatrixRMaj variance) {
    static Optional<Gradient> stated(GaussianMixturePrior prior, DMatrixRMaj matrix) {
      DMatrixRMaj gradient = matrix.createLike();
      return prior instanceof SmoothPrior smooth
          ? PriorCheck.attempt(() -> smooth.logDensity(matrix.copy(), gradient))
              .map(value -> new Gradient(gradient, matrix.createLike()))
          : Optional.empty();
    }

    /** Returns nothing if the prior has no precision for vectors of this length. */
    static Optional<Gradient> implied(GaussianMixturePrior prior, DMatrixRMaj vectors, Rng rng) {
      int order = vectors.numCols;
      int draws = Math.max(order, vectors.numRows) > LARGE_ORDER ? DRAWS_IF_LARGE : DRAWS;
      DMatrixRMaj mean = vectors.createLike();
      DMatrixRMaj variance = vectors.createLike();
      for (int drawn = 1; drawn <= draws; drawn++) {
        Optional<DMatrixRMaj> precision =
            PriorCheck.attempt(() -> prior.drawPrecision(vectors.copy(), rng))
                .filter(w -> w.numRows == order && w.numCols == order);
        if (precision.isEmpty()) {
          return Optional.empty();
        }
        double[] pull = Dense.times(vectors, precision.get()).data;
        for (int k = 0; k < vectors.getNumElements(); k++) {
          double deviation = -pull[k] - mean.data[k];
          mean.data[k] += deviation / drawn;
          variance.data[k] += deviation * (-pull[k] - mean.data[k]) / (draws * (draws - 1.0));
        }
      }
      return Optional.of(new Gradient(mean, variance));
    }

    Gradient transposed() {
      return new Gradient(Matrices.transpose(mean), Matrices.transpose(variance));
    }

    /** Tells whether entries lie more than seven standard errors apart. */
    boolean differsFrom(Gradient other) {
      int entries = mean.getNumElements();
      double[] squares = new double[entries];
      Arrays.setAll(
          squares,
          k ->
              Math.pow(mean.data[k] - other.mean.data[k], 2)
                  / (variance.data[k]
                      + other.variance.data[k]
                      + 1e-12 * (1 + mean.data[k] * mean.data[k])));
      // Among very many skewed means a few may, by chance.
      return Arrays.stream(squares).filter(square -> square > 49).count() > entries / 100;
    }
  }
}
