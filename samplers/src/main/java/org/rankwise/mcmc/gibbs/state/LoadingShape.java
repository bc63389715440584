package org.rankwise.mcmc.gibbs.state;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Eigen;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.TruncatedSvd;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.KroneckerGaussian;
import org.rankwise.mcmc.gibbs.conditionals.OverRelaxation;
import org.rankwise.mcmc.gibbs.conditionals.RowCovariance;
import org.rankwise.mcmc.kernel.Slice;
import org.rankwise.model.Scaling;

/**
 * The prior correlation of a regression's loadings across the responses: a column of B is N(0, s^2
 * K^power), where K is the residuals' covariance scaled to determinant 1, and the power is N(1, 1).
 * Where responses move together for unknown causes, they tend to do so for known ones. Without
 * this, the quietest contrasts would set every scale, and the loudest would be shrunk away.
 */
public final class LoadingShape implements SideState {
  /** Each draw decomposes a matrix with one row and column per response. */
  private static final int MAX_RESPONSES = 200;

  private static final double LEAST_OBSERVED = 0.5;

  /** Residuals with less than this share of the responses' squares are rounding error. */
  private static final double ROUNDING = 1e-20;

  public double power = 1;
  private final String prefix;
  private final DMatrixRMaj axes;
  private final double[] logValues;

  /** Takes any multiple of K. */
  public LoadingShape(DMatrixRMaj covariance, String prefix) {
    this.prefix = prefix;
    Eigen eigen = Dense.eigen(covariance);
    axes = eigen.vectors();
    double mean = Arrays.stream(eigen.values()).map(Math::log).average().orElseThrow();
    logValues = Arrays.stream(eigen.values()).map(value -> Math.log(value) - mean).toArray();
  }

  /**
   * Takes K from the contrasts of the rows that are orthogonal to the predictors, with as many rows
   * of white noise added as there are responses. Those contrasts say nothing else about the
   * coefficients, so no evidence counts twice. Returns nothing where they are too few.
   */
  public static Optional<LoadingShape> of(Problem problem, WorkingTerm term) {
    Cells cells = problem.cells();
    int responses = cells.columns();
    int contrasts = cells.rows() - 1 - Math.min(term.design().width(), cells.rows() / 2);
    if (problem.model().scaling() == Scaling.NONE
        || !problem.likelihood().isLocationScale()
        || !term.isWhole()
        || cells.hasRepeats()
        || cells.observedShare() < LEAST_OBSERVED
        || responses < 2
        || responses > Math.min(MAX_RESPONSES, contrasts)) {
      return Optional.empty();
    }
    DMatrixRMaj y = cells.scatter(cells.values());
    DesignMatrix.Spectrum x = strongest(term.design(), y).spectrum();
    DMatrixRMaj basis =
        Matrices.scaleColumns(
            x.rotated(), Arrays.stream(x.squares()).map(square -> 1 / Math.sqrt(square)).toArray());
    DMatrixRMaj scatter = Dense.gram(TruncatedSvd.deflate(y.copy(), basis));
    double squares = CommonOps_DDRM.trace(scatter);
    Matrices.addToDiagonal(scatter, squares / contrasts);
    return squares > ROUNDING * Matrices.dot(y, y)
        ? Optional.of(new LoadingShape(scatter, term.columnPrefix()))
        : Optional.empty();
  }

  /** Keeps the predictors that explain most on their own, at most half as many as the rows. */
  private static DesignMatrix strongest(DesignMatrix design, DMatrixRMaj y) {
    if (design.width() <= y.numRows / 2) {
      return design;
    }
    double[] explained = Matrices.columnSquares(Dense.inner(y, design.matrix()));
    double[] squares = Matrices.columnSquares(design.matrix());
    int[] kept =
        IntStream.range(0, squares.length)
            .filter(j -> squares[j] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -explained[j] / squares[j]))
            .limit(y.numRows / 2)
            .mapToInt(Integer::intValue)
            .toArray();
    return DesignMatrix.of(
        Matrices.transpose(Matrices.rows(Matrices.transpose(design.matrix()), kept)));
  }

  @Override
  public boolean isCorrelated() {
    return true;
  }

  @Override
  public boolean drawsFromCompleted() {
    return true;
  }

  @Override
  public List<ParameterBlock> parameters() {
    return List.of(
        new ParameterBlock(prefix + "power", List.of(), List.of(), new double[] {power}, false));
  }

  @Override
  public void saveOrRestore(Checkpoint checkpoint) {
    power = checkpoint.number(power);
  }

  /** Returns W b, where W'W = K^-power. */
  @Override
  public DMatrixRMaj whiten(DMatrixRMaj b) {
    return Matrices.scaleRows(
        Dense.inner(axes, b),
        Arrays.stream(logValues).map(log -> Math.exp(-power * log / 2)).toArray());
  }

  /** Draws all of B from completed data, and then the power. */
  @Override
  public void drawFromCompleted(
      FactorState term, DMatrixRMaj residual, RowCovariance covariance, Rng rng) {
    double[] sds = term.scales.values();
    double[] inverse = Arrays.stream(sds).map(sd -> 1 / sd).toArray();
    DesignMatrix.Spectrum features =
        DesignMatrix.of(Matrices.scaleColumns(term.features(), sds)).spectrum();
    DMatrixRMaj identity = Matrices.identity(logValues.length);
    DMatrixRMaj information = covariance.solve(identity);
    DMatrixRMaj standard =
        new KroneckerGaussian(
                features,
                information,
                Dense.gram(whiten(identity)),
                Matrices.transpose(
                    Dense.times(Matrices.scaleColumns(term.right, inverse), features.basis())),
                Dense.times(Dense.inner(features.rotated(), residual), information))
            .draw(0, OverRelaxation.OVER, rng);
    term.right = Matrices.transpose(Matrices.scaleRows(standard, sds));
    double[] squares = Matrices.columnSquares(Dense.times(standard, axes));
    power =
        Slice.step(
            t ->
                -0.5
                    * ((t - 1) * (t - 1)
                        + IntStream.range(0, squares.length)
                            .mapToDouble(j -> squares[j] * Math.exp(-t * logValues[j]))
                            .sum()),
            power,
            0.5,
            rng);
  }
}
