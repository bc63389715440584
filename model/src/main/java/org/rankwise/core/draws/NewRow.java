package org.rankwise.core.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.model.Model;

/**
 * One new row under each draw, given its observed cells. Under Gaussian noise that is one normal
 * law a draw. Under a scale mixture a Gibbs chain alternates between the row's factors and its
 * cells' weights, and each case is the normal law given the weights. Otherwise each case is one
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

  private final Model model;
  private final Observed observed;
  private final UnknownEffects unknown;
  private final double[] weights;
  private final List<Case> cases = new ArrayList<>();

  /**
   * A row's observations, in the fitted table's columns.
   *
   * @param limits the likelihood that knows the new rows' detection limits, if they have any
   * @param index the row's place among them
   */
  record Observed(int[] columns, double[] values, @Nullable CellLikelihood limits, int index) {
    boolean isExact(int n) {
      return limits == null || limits.isExact(index, columns[n], values[n]);
    }
  }

  private record Case(Draw draw, double[] means, double[] latentVariances) {}

  /**
   * Conditions each draw; {@code known} gives a draw's mean of the row without its unknown effects.
   */
  NewRow(
      DrawFit fit,
      Observed observed,
      Function<Draw, double[]> known,
      UnknownEffects unknown,
      Rng rng) {
    this.observed = observed;
    this.unknown = unknown;
    weights = Matrices.filled(observed.columns().length, 1, 1).data;
    model = fit.model();
    boolean mixes =
        model.likelihood().columns().isEmpty()
            && model.likelihood().ofColumn(0) instanceof GaussianMixtureLikelihood
            && IntStream.range(0, weights.length).allMatch(observed::isExact);
    if (weights.length > 0 && !mixes && unknown.loadings(fit.lightDraws().get(0)).numCols > 0) {
      sampleFactors(fit, known, rng);
      return;
    }
    boolean heavy =
        mixes && !((GaussianMixtureLikelihood) model.likelihood().ofColumn(0)).isGaussian();
    int wanted = Math.min(WEIGHT_SAMPLES, MOST_VALUES / model.responses().columns());
    int repeats = heavy ? Math.max(1, wanted / fit.lightDraws().size()) : 1;
    for (Draw draw : fit.lightDraws()) {
      double[] offset = known.apply(draw);
      DMatrixRMaj loadings = weights.length == 0 ? new DMatrixRMaj(0, 0) : unknown.loadings(draw);
      if (loadings.numCols == 0) {
        double[] prior = new double[offset.length];
        Arrays.setAll(prior, j -> unknown.variance(draw, j));
        cases.add(new Case(draw, offset, prior));
        continue;
      }
      RowLikelihood rowLikelihood = new RowLikelihood(loadings, offset, draw.variances());
      for (int repeat = 0; repeat < repeats; repeat++) {
        if (heavy) {
          rowLikelihood.moveWeights(likelihoods(draw), rng);
        }
        RowConditional factors = rowLikelihood.conditional();
        double[] means = Matrices.timesVector(loadings, factors.mean());
        Arrays.setAll(means, j -> means[j] + offset[j]);
        cases.add(new Case(draw, means, factors.variances(loadings)));
      }
    }
  }

  private void sampleFactors(DrawFit fit, Function<Draw, double[]> known, Rng rng) {
    int wanted =
        Math.max(
            WEIGHT_SAMPLES, Math.min(FACTOR_SAMPLES, MOST_VALUES / model.responses().columns()));
    List<Draw> draws = Draw.evenlySpaced(fit.lightDraws(), wanted / FACTORS_PER_DRAW);
    double[] none = new double[model.responses().columns()];
    for (Draw draw : draws) {
      double[] offset = known.apply(draw);
      DMatrixRMaj loadings = unknown.loadings(draw);
      LinkedRow row =
          new LinkedRow(likelihoods(draw), observed, loadings, offset, draw.variances());
      for (int n = 0; n < wanted / draws.size(); n++) {
        double[] means = Matrices.timesVector(loadings, row.sample(n == 0 ? FIRST_STEPS : 2, rng));
        Arrays.setAll(means, j -> means[j] + offset[j]);
        cases.add(new Case(draw, means, none));
      }
    }
  }

  /** Returns a cell's law. That of a censored cell is of its unseen value. */
  CellLaw law(int column, Predictive predictive) {
    int n = Arrays.binarySearch(observed.columns(), column);
    double value = n < 0 ? Double.NaN : observed.values()[n];
    CellLaw law =
        CellLaw.under(
            predictive.likelihoods(
                column, cases.size(), c -> likelihood(cases.get(c).draw(), column, value)));
    for (int c = 0; c < cases.size(); c++) {
      law.means()[c] = cases.get(c).means()[column];
      law.latentVariances()[c] = cases.get(c).latentVariances()[column];
      law.noiseVariances()[c] = cases.get(c).draw().variances()[column];
    }
    return law;
  }

  /** Returns each observation's likelihood. */
  private List<Likelihood> likelihoods(Draw draw) {
    return IntStream.range(0, weights.length)
        .mapToObj(n -> likelihood(draw, observed.columns()[n], observed.values()[n]))
        .toList();
  }

  private Likelihood likelihood(Draw draw, int column, double value) {
    Likelihood own = draw.likelihood(model, -1, column, value);
    CellLikelihood limits = observed.limits();
    return limits == null ? own : limits.ofCell(own, observed.index(), column, value);
  }

  /** The likelihood of the row's factors under one draw, given its observed cells. */
  private final class RowLikelihood {
    private final DMatrixRMaj loadings;
    private final double[] residuals = new double[weights.length];
    private final double[] variances = new double[weights.length];

    RowLikelihood(DMatrixRMaj allLoadings, double[] offset, double[] allVariances) {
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
    void moveWeights(List<Likelihood> mixtures, Rng rng) {
      if (cases.isEmpty()) {
        // Starting at the prior mean keeps a gross outlier from capturing the factors.
        drawWeights(mixtures, new double[loadings.numCols], rng);
      }
      for (int left = cases.isEmpty() ? WARMUP_SWEEPS : SWEEPS_PER_CASE; left > 0; left--) {
        drawWeights(mixtures, conditional().sample(rng), rng);
      }
    }

    private void drawWeights(List<Likelihood> mixtures, double[] factors, Rng rng) {
      double[] explained = Matrices.timesVector(loadings, factors);
      Arrays.setAll(
          weights,
          n ->
              ((GaussianMixtureLikelihood) mixtures.get(n))
                  .drawWeight((residuals[n] - explained[n]) / Math.sqrt(variances[n]), rng));
    }
  }
}
