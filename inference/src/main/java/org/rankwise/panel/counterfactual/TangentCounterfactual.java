package org.rankwise.panel.counterfactual;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Lazy;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.fit.Summary;
import org.rankwise.panel.counterfactual.PenalisedProblem.Solution;

/**
 * A point estimate with normal intervals. Its error is taken to be that of least squares on the
 * tangent space at the fit, under independent noise of one variance.
 */
class TangentCounterfactual implements Counterfactual {
  /** Simulated errors of the fit, which serve every average but the ATT. */
  private static final int PROBES = 200;

  /** Residuals that are more correlated than this, from one period to the next, earn a warning. */
  private static final double SERIAL = 0.2;

  /** Residuals with less than this share of the squares are rounding error. */
  private static final double ROUNDING = 1e-20;

  final Tangent tangent;
  final DMatrixRMaj fitted;

  private final Observations data;
  private final MethodFindings findings;
  private final double noise;
  private final int[] treatedUnits;
  private final DMatrixRMaj slopes;
  private final Supplier<DMatrixRMaj> slopeCovariance;
  private final Supplier<List<DMatrixRMaj>> probes;
  private final Supplier<Double> attVariance = new Lazy<>(this::attVariance);

  TangentCounterfactual(
      Observations data, PenalisedProblem problem, Solution solution, MethodFindings findings) {
    this(data, problem, solution, solution.fitted(), findings);
  }

  /** Takes untreated outcomes that are not the solution's own fit. */
  TangentCounterfactual(
      Observations data,
      PenalisedProblem problem,
      Solution solution,
      DMatrixRMaj fitted,
      MethodFindings findings) {
    this.data = data;
    this.findings = findings;
    this.fitted = fitted;
    tangent = problem.tangent(solution, problem.covariates);
    slopes = solution.slopes();
    treatedUnits = data.treatedUnits();
    double squares = Matrices.dot(solution.residual(), solution.residual());
    noise = tangent.freedom() > 0 ? squares / tangent.freedom() : Double.NaN;
    slopeCovariance =
        new Lazy<>(
            () ->
                PenalisedProblem.inverseGram(
                    problem.covariates.stream()
                        .map(problem.tangent(solution, List.of())::residual)
                        .toList(),
                    problem.cells));
    probes =
        new Lazy<>(
            () ->
                IntStream.range(0, PROBES)
                    .mapToObj(n -> Rng.stream(0, n).normals(data.units(), data.periods()))
                    .map(white -> Matrices.rows(tangent.fit(white), treatedUnits))
                    .toList());
    warnOfMemory(solution.residual(), squares, problem.cells.cardinality());
  }

  @Override
  public double estimate(int[] cells) {
    return Observations.mean(fitted, cells);
  }

  @Override
  public Summary untreated(int[] cells, double level) {
    if (Double.isNaN(attVariance.get())) {
      return Intervals.none(estimate(cells));
    }
    int[] places = data.placesAmong(treatedUnits, cells);
    double imputation =
        probes.get().stream()
                .mapToDouble(error -> Math.pow(Observations.mean(error, places), 2))
                .sum()
            / PROBES;
    // A cell that was fitted has pulled the fit towards itself.
    double own = data.treated().get(cells[0]) ? imputation : -imputation;
    return Intervals.normal(estimate(cells), noise * Math.max(0, 1.0 / cells.length + own), level);
  }

  @Override
  public Summary att(double level) {
    return Intervals.normal(attEstimate(), attVariance.get(), level);
  }

  /** V+ = (sample variance of the treated cells' effects) / n1 + s^2 PW'x / n1^2. */
  double attVariance() {
    BitSet targets = data.targets();
    double[] effects =
        targets.stream()
            .mapToDouble(cell -> data.outcome().data[cell] - fitted.data[cell])
            .toArray();
    double count = effects.length;
    double spread = count > 1 ? StatUtils.variance(effects) : noise;
    return spread / count + noise * tangent.variance(data.indicator(targets)) / (count * count);
  }

  @Override
  public Summary slope(int covariate, double level) {
    return Intervals.normal(
        slopes.data[covariate], noise * slopeCovariance.get().get(covariate, covariate), level);
  }

  @Override
  public Observations data() {
    return data;
  }

  @Override
  public MethodFindings findings() {
    return findings;
  }

  private void warnOfMemory(DMatrixRMaj residual, double squares, int count) {
    double products = 0;
    for (int i = 0; i < data.units(); i++) {
      int first = data.cell(i, 0);
      products += Matrices.dot(residual.data, first, residual.data, first + 1, data.periods() - 1);
    }
    boolean exact = squares <= ROUNDING * Matrices.dot(fitted, fitted);
    if (!exact && products / squares > Math.max(SERIAL, 3 / Math.sqrt(count))) {
      findings.warnings.add(
          String.format(
              Locale.ROOT,
              "Successive residuals have correlation %.2f, but this method's intervals assume"
                  + " independent noise, so they are too narrow. Go by the placebos, or use the"
                  + " default method.",
              products / squares));
    }
  }
}
