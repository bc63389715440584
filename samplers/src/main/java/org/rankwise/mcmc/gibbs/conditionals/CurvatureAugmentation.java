package org.rankwise.mcmc.gibbs.conditionals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.SufficientStatistics;
import org.rankwise.core.random.Rng;

/**
 * Data augmentation that gives all responses one likelihood precision X'X, up to a multiple. With
 * G_j at most c_j X'X, a score from N(0, c_j X'X - G_j) is added to that of response j. Filling its
 * holes is the case c_j = 1; a smaller c_j holds the coefficients back less. Immutable, so chains
 * may share it.
 */
public final class CurvatureAugmentation {
  private static final int BISECTIONS = 6;

  /** The least share of its average information that an even response has in any direction. */
  private static final double EVEN = 0.25;

  private final SufficientStatistics statistics;
  private final int offset;
  private final DesignMatrix.Spectrum spectrum;
  private final DMatrixRMaj root;
  private final double[] observedShares;
  private final double[] bounds;
  private final List<DMatrixRMaj> slackRoots = new ArrayList<>();
  private final boolean even;

  /**
   * Takes X as the columns of the statistics' design from {@code offset} on. Cells must not repeat.
   */
  public CurvatureAugmentation(
      Cells cells, SufficientStatistics statistics, DesignMatrix design, int offset) {
    this.statistics = statistics;
    this.offset = offset;
    spectrum = design.spectrum();
    double[] lengths = Arrays.stream(spectrum.squares()).map(Math::sqrt).toArray();
    root = Matrices.scaleColumns(spectrum.basis(), lengths);
    DMatrixRMaj whitened =
        Matrices.scaleColumns(
            spectrum.rotated(), Arrays.stream(lengths).map(length -> 1 / length).toArray());
    observedShares = new double[cells.columns()];
    bounds = new double[cells.columns()];
    boolean allEven = true;
    for (int j = 0; j < bounds.length; j++) {
      DMatrixRMaj holes = Matrices.rows(whitened, cells.byColumn().holes(j));
      observedShares[j] = 1 - (double) holes.numRows / cells.rows();
      DMatrixRMaj lost = Dense.gram(holes);
      allEven &= exceeds(Matrices.scaled(lost, -1), EVEN * observedShares[j] - 1);
      double floor = holes.numRows <= holes.numCols ? 0 : floorOf(lost, 1 - observedShares[j]);
      bounds[j] = 1 - floor;
      Matrices.addToDiagonal(lost, -floor);
      slackRoots.add(
          holes.numRows <= holes.numCols
              ? Dense.outer(root, holes)
              : Dense.times(root, floor > 0 ? Dense.cholesky(lost) : Dense.root(lost)));
    }
    even = allEven;
  }

  public DesignMatrix.Spectrum spectrum() {
    return spectrum;
  }

  /** Returns R with R R' = X'X. */
  DMatrixRMaj root() {
    return root;
  }

  /** Returns c_j. */
  public double bound(int response) {
    return bounds[response];
  }

  /** Returns the share of the rows in which a response is observed. */
  double observedShare(int response) {
    return observedShares[response];
  }

  /** Tells whether no response's holes take nearly all the information in some direction. */
  boolean isEven() {
    return even;
  }

  /**
   * Returns the gradient of each response's log likelihood, augmented data included, as a row. Its
   * curvature is c_j X'X times the response's precision.
   */
  public DMatrixRMaj drawGradients(DMatrixRMaj coefficients, double[] precisions, Rng rng) {
    int width = root.numRows;
    DMatrixRMaj gradients = new DMatrixRMaj(precisions.length, width);
    double[] observed = new double[statistics.width()];
    double[] simulated = new double[width];
    for (int j = 0; j < precisions.length; j++) {
      statistics.score(j, coefficients, observed);
      DMatrixRMaj slack = slackRoots.get(j);
      Matrices.timesVector(slack, rng.normals(slack.numCols, 1).data, 0, simulated);
      double inverseSd = Math.sqrt(precisions[j]);
      for (int k = 0; k < width; k++) {
        gradients.data[j * width + k] =
            precisions[j] * observed[offset + k] + inverseSd * simulated[k];
      }
    }
    return gradients;
  }

  /** Returns a little less than the least eigenvalue, which is below {@code above}, or else 0. */
  private static double floorOf(DMatrixRMaj symmetric, double above) {
    double floor = 0;
    double step = above;
    for (int done = 0; done < BISECTIONS; done++) {
      step /= 2;
      floor += exceeds(symmetric, floor + step) ? step : 0;
    }
    return floor;
  }

  /** Tells whether every eigenvalue is above a value. */
  private static boolean exceeds(DMatrixRMaj symmetric, double value) {
    DMatrixRMaj shifted = symmetric.copy();
    Matrices.addToDiagonal(shifted, -value);
    return Dense.factor(shifted.data, shifted.numRows);
  }
}
