package org.rankwise.core.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.model.Model;

/**
 * One new row under each draw, given its observed cells. Under Gaussian noise that is one normal
 * law a draw. Under a scale mixture a Gibbs chain alternates between the row's factors and its
 * cells' weights, and each case is the normal law given the weights. Under a link, each case is one
 * value of the factors, from {@link LinkedRow}.
 */
final class NewRow {
  private static final int WARMUP_SWEEPS = 30;
  private static final int SWEEPS_PER_CASE = 4;

  /** The weights of a fit with few draws are sampled this often, if the row is not too long. */
  private static final int WEIGHT_SAMPLES = 400;

  private static final int MOST_VALUES = 1_000_000;

  private static final int FACTOR_SAMPLES = 2000;
  private static final int FACTORS_PER_DRAW = 8;
  private static final int FIRST_STEPS = 10;

  private final Observed observed;
  private final double[] weights;
  private final List<Case> cases = new ArrayList<>();

  /** A row's observations, in the fitted table's columns. */
  record Observed(int[] columns, double[] values) {}

  private record Case(double[] means, double[] latentVariances, double[] noiseVariances) {}

  /** Conditions each draw; {@code known} gives a draw's mean of the row without its factors. */
  NewRow(DrawFit fit, Observed observed, Function<Draw, double[]> known, Rng rng) {
    this.observed = observed;
    weights = Matrices.filled(observed.columns().length, 1, 1).data;
    Model model = fit.model();
    if (weights.length > 0
        && !(model.likelihood() instanceof GaussianMixtureLikelihood)
        && fit.lightDraws().get(0).loadings(model).numCols > 0) {
      sampleFactors(fit, known, rng);
      return;
    }
    GaussianMixtureLikelihood mixture =
        model.likelihood() instanceof GaussianMixtureLikelihood heavy && !heavy.isGaussian()
            ? heavy
            : null;
    int wanted = Math.min(WEIGHT_SAMPLES, MOST_VALUES / model.responses().columns());
    int repeats = mixture == null ? 1 : Math.max(1, wanted / fit.lightDraws().size());
    for (Draw draw : fit.lightDraws()) {
      double[] offset = known.apply(draw);
      DMatrixRMaj loadings = draw.loadings(model);
      if (weights.length == 0 || loadings.numCols == 0) {
        double[] prior = new double[offset.length];
        Arrays.setAll(prior, j -> draw.latentVariance(model, j));
        cases.add(new Case(offset, prior, draw.variances()));
        continue;
      }
      Evidence evidence = new Evidence(loadings, offset, draw.variances());
      for (int repeat = 0; repeat < repeats; repeat++) {
        if (mixture != null) {
          evidence.moveWeights(mixture, rng);
        }
        RowConditional factors = evidence.conditional();
        double[] means = Matrices.timesVector(loadings, factors.mean());
        Arrays.setAll(means, j -> means[j] + offset[j]);
        cases.add(new Case(means, factors.variances(loadings), draw.variances()));
      }
    }
  }

  private void sampleFactors(DrawFit fit, Function<Draw, double[]> known, Rng rng) {
    Model model = fit.model();
    int wanted =
        Math.max(
            WEIGHT_SAMPLES, Math.min(FACTOR_SAMPLES, MOST_VALUES / model.responses().columns()));
    List<Draw> draws = Draw.evenlySpaced(fit.lightDraws(), wanted / FACTORS_PER_DRAW);
    double[] none = new double[model.responses().columns()];
    for (Draw draw : draws) {
      double[] offset = known.apply(draw);
      DMatrixRMaj loadings = draw.loadings(model);
      LinkedRow row =
          new LinkedRow(model.likelihood(), observed, loadings, offset, draw.variances());
      for (int n = 0; n < wanted / draws.size(); n++) {
        double[] means = Matrices.timesVector(loadings, row.sample(n == 0 ? FIRST_STEPS : 2, rng));
        Arrays.setAll(means, j -> means[j] + offset[j]);
        cases.add(new Case(means, none, draw.variances()));
      }
    }
  }

  CellLaw law(int column) {
    CellLaw law = CellLaw.ofCases(cases.size());
    for (int c = 0; c < cases.size(); c++) {
      law.means()[c] = cases.get(c).means()[column];
      law.latentVariances()[c] = cases.get(c).latentVariances()[column];
      law.noiseVariances()[c] = cases.get(c).noiseVariances()[column];
    }
    return law;
  }

  /** What the observed cells say about the factors under one draw. */
  private final class Evidence {
    private final DMatrixRMaj loadings;
    private final double[] residuals = new double[weights.length];
    private final double[] variances = new double[weights.length];

    Evidence(DMatrixRMaj allLoadings, double[] offset, double[] allVariances) {
      int[] columns = observed.columns();
      loadings = Matrices.rows(allLoadings, columns);
      Arrays.setAll(residuals, n -> observed.values()[n] - offset[columns[n]]);
      Arrays.setAll(variances, n -> allVariances[columns[n]]);
    }

    RowConditional conditional() {
      double[] precisions = new double[weights.length];
      Arrays.setAll(precisions, n -> weights[n] / variances[n]);
      return RowConditional.of(loadings, residuals, precisions);
    }

    /** Weights do not depend on how factors are rotated, so they carry over between draws. */
    void moveWeights(GaussianMixtureLikelihood mixture, Rng rng) {
      if (cases.isEmpty()) {
        // Starting at the prior mean keeps a gross outlier from capturing the factors.
        drawWeights(mixture, new double[loadings.numCols], rng);
      }
      for (int left = cases.isEmpty() ? WARMUP_SWEEPS : SWEEPS_PER_CASE; left > 0; left--) {
        drawWeights(mixture, conditional().sample(rng), rng);
      }
    }

    private void drawWeights(GaussianMixtureLikelihood mixture, double[] factors, Rng rng) {
      double[] explained = Matrices.timesVector(loadings, factors);
      Arrays.setAll(
          weights,
          n -> mixture.drawWeight((residuals[n] - explained[n]) / Math.sqrt(variances[n]), rng));
    }
  }
}
