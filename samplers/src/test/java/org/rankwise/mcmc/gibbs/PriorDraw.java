package org.rankwise.mcmc.gibbs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.mcmc.gibbs.moves.Augmentation;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.MatrixState;
import org.rankwise.mcmc.gibbs.state.RowMatrixState;
import org.rankwise.mcmc.gibbs.state.RowScales;
import org.rankwise.mcmc.gibbs.state.TermState;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.GaussianMixturePrior;
import org.rankwise.prior.Scale;

/**
 * Parameters drawn from a model's prior and data drawn from them, by code apart from the blocks.
 */
final class PriorDraw {
  final Problem problem;
  private final int[] ranks;
  private final List<Factors> factors = new ArrayList<>();
  private final List<double[]> logScales = new ArrayList<>();
  private final Map<Integer, double[]> rowLogs = new HashMap<>();
  private final double[] logShared;
  private final double[] logSd;
  private final double logCentre;
  private final double[] weights;
  private final boolean augments;

  /** Draws for a template model, whose responses give only the pattern of observed cells. */
  PriorDraw(Problem template, Rng rng) {
    augments = template.links().count() > 0 && Augmentation.suitsLinks(template);
    ranks = RankSearch.firstCaps(template);
    logShared = new double[ranks.length];
    Cells cells = template.cells();
    DMatrixRMaj mean = new DMatrixRMaj(cells.rows(), cells.columns());
    for (int t = 0; t < ranks.length; t++) {
      WorkingTerm term = template.terms().get(t);
      logShared[t] = logDraw(term.prior().scale(), rng);
      drawTerm(term, t, cells.columns(), rng);
      term.columns().mask(factors.get(t).right());
      if (term.design().isIdentity() && factors.get(t).left() != null) {
        term.rows().mask(factors.get(t).left());
      }
      CommonOps_DDRM.addEquals(
          mean,
          term.design()
              .times(
                  rowLogs.containsKey(t)
                      ? Matrices.scaleRows(
                          factors.get(t).matrix(),
                          Arrays.stream(rowLogs.get(t)).map(Math::exp).toArray())
                      : factors.get(t).matrix()));
    }
    logCentre = logDraw(Scale.learned(), rng);
    logSd = new double[template.noise().groups()];
    Arrays.setAll(
        logSd, group -> logCentre + 0.5 * Math.log(Rng.gamma(rng, 3, 1) / Rng.gamma(rng, 3, 1)));
    double[] variances = template.noise().variances(logSd);

    Table pattern = template.model().responses();
    TableBuilder y = Table.builder(pattern.rowNames(), pattern.columnNames()).allowRepeats();
    weights = new double[cells.count()];
    for (int cell = 0; cell < weights.length; cell++) {
      int i = cells.row(cell);
      int j = cells.column(cell);
      Likelihood own = template.likelihood().ofColumn(j);
      weights[cell] =
          own instanceof GaussianMixtureLikelihood mixture && !mixture.isGaussian()
              ? Rng.gamma(rng, 2, 2)
              : 1;
      if (own instanceof LinkLikelihood) {
        y.add(i, j, own.sample(mean.get(i, j), variances[cells.varianceIndex(cell)], rng));
        continue;
      }
      y.add(
          i,
          j,
          mean.get(i, j)
              + Math.sqrt(variances[cells.varianceIndex(cell)] / weights[cell]) * rng.normal());
    }
    Model model =
        Model.of(y.build().withSets(pattern.rowSets(), pattern.columnSets()))
            .likelihood(template.likelihood())
            .scaling(Scaling.NONE);
    for (Term term : template.model().terms()) {
      model = model.plus(term);
    }
    problem = Problem.of(model);
  }

  /** Returns a chain's state set to the drawn parameters. */
  GibbsState state(Rng rng) {
    GibbsState state = new GibbsState(problem, ranks, rng);
    for (int t = 0; t < ranks.length; t++) {
      TermState term = state.terms.get(t);
      term.right = factors.get(t).right().copy();
      if (term instanceof FactorState factored) {
        factored.setLeft(factors.get(t).left().copy());
        factored.scales.logShared = logShared[t];
        if (factored.leftSide instanceof RowScales scales) {
          scales.setLogs(rowLogs.get(t).clone());
        }
        System.arraycopy(logScales.get(t), 0, factored.scales.logs, 0, ranks[t]);
      } else if (term instanceof RowMatrixState effects) {
        effects.matrix = factors.get(t).left().copy();
        effects.logScale = logShared[t];
      } else {
        ((MatrixState) term).logScale = logShared[t];
      }
    }
    System.arraycopy(logSd, 0, state.logSd, 0, logSd.length);
    state.logCentre = logCentre;
    if (state.weights != null) {
      System.arraycopy(weights, 0, state.weights, 0, weights.length);
    }
    if (augments) {
      new Augmentation(true).update(state, rng);
    }
    return state;
  }

  private void drawTerm(WorkingTerm term, int t, int columns, Rng rng) {
    int width = term.design().width();
    double[] logScale = new double[ranks[t]];
    logScales.add(logScale);
    if (term.source().kind() == Term.Kind.ROW_EFFECTS) {
      factors.add(
          new Factors(
              Matrices.scaled(rng.normals(width, 1), Math.exp(logShared[t])),
              Matrices.filled(columns, 1, 1)));
      return;
    }
    if (term.prior() instanceof FactorPrior prior) {
      prior
          .rowScales()
          .ifPresent(
              law ->
                  rowLogs.put(
                      t,
                      DoubleStream.generate(() -> logDraw(Scale.learned(), rng))
                          .limit(width)
                          .toArray()));
      Arrays.setAll(logScale, k -> logShared[t] + logDraw(prior.columnScale(), rng));
      factors.add(
          new Factors(
              Matrices.scaled(
                  rng.normals(width, ranks[t]),
                  Math.sqrt(prior.leftVariance(term.design().predictors()))),
              Matrices.scaleColumns(
                  rng.normals(columns, ranks[t]),
                  Arrays.stream(logScale).map(Math::exp).toArray())));
      return;
    }
    DMatrixRMaj matrix = Matrices.scaled(rng.normals(width, columns), Math.exp(logShared[t]));
    if (!((GaussianMixturePrior) term.prior()).hasIndependentEntries()) {
      // The spectral Student prior: columns are N(0, W^-1) with W ~ Wishart(width + 2, I).
      matrix =
          Dense.solveLowerTransposed(
              Dense.cholesky(Dense.gram(rng.normals(width + 2, width))), matrix);
    }
    factors.add(new Factors(null, Matrices.transpose(matrix)));
  }

  private static double logDraw(Scale scale, Rng rng) {
    return Math.log(scale.isLearned() ? Math.abs(rng.normal() / rng.normal()) : scale.value());
  }
}
