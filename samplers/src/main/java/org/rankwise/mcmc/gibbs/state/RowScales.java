package org.rankwise.mcmc.gibbs.state;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Eigen;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.GaussianIntegrals;
import org.rankwise.mcmc.gibbs.conditionals.RowCovariance;
import org.rankwise.mcmc.kernel.Slice;
import org.rankwise.prior.ScaleLaw;

/**
 * The scales psi on the rows of a regression's left factor. The term holds A / psi, whose entries
 * are alike, and X psi as its design, so every other move treats it as a plain factor term. The
 * density of log psi is the law's raised to a power, which is log-uniform from 1 to 16: tails as
 * heavy as the law's where few predictors matter, and lighter where many do.
 */
public final class RowScales implements SideState {
  public static final double LIGHTEST = 16;

  /** The trapezoid rule at this step, out to this many steps, normalises the density to 1e-12. */
  private static final double STEP = 0.125;

  private static final int REACH = 240;

  public double power = 1;
  private final String prefix;
  private final List<String> names;
  private final ScaleLaw law;
  private final double[] onGrid;
  private final DesignMatrix original;
  private final DMatrixRMaj byPredictor;
  private double[] logs;
  private DesignMatrix design;

  RowScales(WorkingTerm term, ScaleLaw law, List<String> names) {
    original = term.design();
    prefix = term.rowPrefix();
    this.names = names;
    this.law = law;
    onGrid =
        IntStream.rangeClosed(-REACH, REACH).mapToDouble(k -> law.logDensity(k * STEP)).toArray();
    byPredictor = Matrices.transpose(original.matrix());
    logs = new double[original.width()];
    design = original.rescaled(values());
  }

  public double[] logs() {
    return logs.clone();
  }

  double[] values() {
    return Arrays.stream(logs).map(Math::exp).toArray();
  }

  public void setLogs(double[] changed) {
    logs = changed;
    design = original.rescaled(values());
  }

  @Override
  public DesignMatrix design(DesignMatrix own) {
    return design;
  }

  @Override
  public DMatrixRMaj timesScales(DMatrixRMaj entries, double exponent) {
    return Matrices.scaleRows(
        entries, Arrays.stream(logs).map(log -> Math.exp(exponent * log)).toArray());
  }

  @Override
  public List<ParameterBlock> parameters() {
    return List.of(
        new ParameterBlock(prefix + "scale", names, List.of(), values(), false),
        new ParameterBlock(prefix + "power", List.of(), List.of(), new double[] {power}, false));
  }

  @Override
  public void saveOrRestore(Checkpoint checkpoint) {
    setLogs(checkpoint.array(logs));
    power = checkpoint.number(power);
  }

  @Override
  public boolean drawsFromCompleted() {
    return true;
  }

  /**
   * Draws each predictor's scale with its row of A integrated out, and then that row, from
   * completed data. In the eigenvectors of B'S^-1 B the row's entries are independent.
   */
  @Override
  public void drawFromCompleted(
      FactorState term, DMatrixRMaj residual, RowCovariance covariance, Rng rng) {
    DMatrixRMaj weighted = covariance.solve(term.right);
    Eigen axes = Dense.eigen(Dense.inner(term.right, weighted));
    double[] strengths = Arrays.stream(axes.values()).map(value -> Math.max(value, 0)).toArray();
    DMatrixRMaj slopes =
        Matrices.transpose(Dense.times(residual, Dense.times(weighted, axes.vectors())));
    DMatrixRMaj rows = Dense.times(Matrices.scaleRows(term.left(), values()), axes.vectors());
    double[] drawn = logs();
    for (int i = 0; i < drawn.length; i++) {
      drawn[i] = drawRow(i, term.leftVariance, strengths, slopes, rows, rng);
    }
    term.setLeft(
        Matrices.scaleRows(
            Dense.outer(rows, axes.vectors()),
            Arrays.stream(drawn).map(u -> Math.exp(-u)).toArray()));
    // All rows' scales against all loadings: the likelihood is flat along this.
    double shift =
        term.learnsColumnScales() && term.scales.learnsShared()
            ? Slice.step(
                u ->
                    Arrays.stream(drawn).map(own -> power * law.logDensity(own + u)).sum()
                        + term.scales.sharedLogDensity(term.scales.logShared - u),
                0,
                3 / Math.sqrt(drawn.length),
                rng)
            : 0;
    term.scales.logShared -= shift;
    IntStream.range(0, term.width()).forEach(k -> term.rescaleColumn(k, -shift));
    setLogs(Arrays.stream(drawn).map(u -> u + shift).toArray());
    drawPower(rng);
  }

  private void drawPower(Rng rng) {
    double sum = Arrays.stream(logs).map(law::logDensity).sum();
    power =
        Math.exp(
            Slice.step(
                u ->
                    u < 0 || u > Math.log(LIGHTEST)
                        ? Double.NEGATIVE_INFINITY
                        : Math.exp(u) * sum - logs.length * logIntegral(Math.exp(u)),
                Math.log(power),
                3 / Math.sqrt(logs.length),
                rng));
  }

  private double logIntegral(double exponent) {
    return Math.log(Arrays.stream(onGrid).map(log -> Math.exp(exponent * log)).sum());
  }

  /** Returns the row's new log scale, and keeps the rows and the slopes of the features current. */
  private double drawRow(
      int i, double variance, double[] strengths, DMatrixRMaj slopes, DMatrixRMaj rows, Rng rng) {
    int length = byPredictor.numCols;
    double[] x = byPredictor.data;
    double square = Matrices.dot(x, i * length, x, i * length, length);
    double[] linear = new double[strengths.length];
    Matrices.timesVector(slopes, x, i * length, linear);
    Arrays.setAll(linear, k -> linear[k] + square * strengths[k] * rows.get(i, k));
    double logScale =
        Slice.step(
            u -> {
              GaussianIntegrals sum = new GaussianIntegrals();
              double spread = variance * Math.exp(2 * u);
              for (int k = 0; k < linear.length; k++) {
                sum.add(spread, square * strengths[k], linear[k]);
              }
              return power * law.logDensity(u) + sum.value();
            },
            logs[i],
            4,
            rng);
    for (int k = 0; k < linear.length; k++) {
      double precision = square * strengths[k] + Math.exp(-2 * logScale) / variance;
      double value = linear[k] / precision + rng.normal() / Math.sqrt(precision);
      double moved = strengths[k] * (value - rows.get(i, k));
      rows.set(i, k, value);
      for (int n = 0; n < length; n++) {
        slopes.data[k * length + n] -= moved * x[i * length + n];
      }
    }
    return logScale;
  }
}
