package org.rankwise.mcmc.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.Hyperparameters;
import org.rankwise.core.draws.MeanSurface;
import org.rankwise.core.draws.OriginalUnits;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.NoisePrior;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.SideParameters;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.mcmc.gibbs.RankSearch;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.prior.DrawablePrior;
import org.rankwise.prior.EffectPrior;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.ScaleLaw;

/** Draws parameters and data from a model. Its responses only say which cells are observed. */
public final class Simulator {
  private static final int ATTEMPTS = 10_000;
  private static final ScaleLaw NOISE_ABOUT_CENTRE = ScaleLaw.varianceRatio(6);

  private final Problem template;
  private final int[] ranks;
  private final Predicate<Table> usable;

  /**
   * Refuses a model whose prior depends on its responses or cannot be drawn from.
   *
   * @param usable picks data sets. The others are drawn again, which changes no posterior.
   */
  public Simulator(Model model, Predicate<Table> usable) {
    if (model.scaling() != Scaling.NONE) {
      throw new BadInputException(
          "The model is scaled by its responses, so it has no fixed prior to draw from. Use Calibration.frozen(model), or Scaling.NONE.");
    }
    this.usable = usable;
    template = Problem.of(model);
    ranks = RankSearch.firstCaps(template);
    if (RankSearch.anyMayGrow(template, ranks)) {
      throw new BadInputException(
          "The model's rank is searched for in the data, so it has no fixed prior to draw from. Use Calibration.frozen(model), or give the rank.");
    }
    for (WorkingTerm term : template.terms()) {
      if (!(term.prior() instanceof FactorPrior
          || term.prior() instanceof EffectPrior
          || term.prior() instanceof DrawablePrior)) {
        throw new BadInputException(
            "Cannot draw from the prior of term "
                + term.source()
                + ". If it is proper, let it implement DrawablePrior.");
      }
    }
    if (model.weights().isPresent()) {
      requireGenerativeWeights();
    }
  }

  /** Returns each term's number of factor columns. */
  public int[] ranks() {
    return ranks.clone();
  }

  /** Draws parameters, and data given them. */
  public JointDraw draw(Rng rng) {
    NoisePrior noise = template.noise();
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      List<TermValue> terms = new ArrayList<>();
      for (int t = 0; t < ranks.length; t++) {
        terms.add(TermValue.draw(template.terms().get(t), ranks[t], rng));
      }
      double logCentre = ScaleLaw.halfCauchy().drawLog(rng);
      double[] logSd = new double[noise.groups()];
      Arrays.setAll(logSd, group -> logCentre + NOISE_ABOUT_CENTRE.drawLog(rng));
      // What remains of the noise prior is its floor, a factor of at most 1.
      double floor =
          noise.jointLogDensity(logSd, logCentre) - noise.centreLogDensity(logSd, logCentre);
      if (rng.nextDouble() < Math.exp(floor)) {
        double[] likelihood = template.parameters().draw(rng);
        Draw truth = reported(terms, noise.variances(logSd), likelihood);
        Optional<Table> y = responses(truth, rng).filter(usable);
        if (y.isPresent()) {
          return new JointDraw(
              template.model().responses(y.get()), terms, logSd, logCentre, likelihood, truth);
        }
      }
    }
    throw new BadInputException(
        "None of "
            + ATTEMPTS
            + " simulated data sets was finite and usable. Narrow the prior, or accept more data sets.");
  }

  private Draw reported(List<TermValue> terms, double[] variances, double[] likelihood) {
    List<ParameterBlock> sides = new ArrayList<>();
    for (int t = 0; t < terms.size(); t++) {
      List<SideParameters> own = terms.get(t).sides();
      if (!own.isEmpty()) {
        sides.addAll(
            TermValue.named(
                template.terms().get(t), own.get(0), own.get(1), template.model().responses()));
      }
    }
    return OriginalUnits.convert(
        template,
        terms.stream().map(TermValue::factors).toList(),
        variances,
        new Hyperparameters(likelihood, terms.stream().map(TermValue::scale).toList(), sides));
  }

  private Optional<Table> responses(Draw truth, Rng rng) {
    Model model = template.model();
    Cells cells = template.cells();
    double[] means = MeanSurface.of(model).atCells(truth, cells);
    TableBuilder y = model.responses().blank().allowRepeats();
    for (int cell = 0; cell < cells.count(); cell++) {
      int i = cells.row(cell);
      int j = cells.column(cell);
      double variance = truth.variances()[cells.varianceIndex(cell)] / template.weight(cell);
      double value = truth.likelihood(model, i, j, Double.NaN).sample(means[cell], variance, rng);
      if (!Double.isFinite(value)) {
        return Optional.empty();
      }
      y.add(
          i,
          j,
          model.likelihood() instanceof CellLikelihood own ? own.recorded(i, j, value) : value);
    }
    return Optional.of(y.build());
  }

  /**
   * N(y; mean, v)^w is N(y; mean, v / w) times a multiple of v^((1 - w) / 2). Those factors are
   * constant if v is known, and cancel if the weights that share a v average 1.
   */
  private void requireGenerativeWeights() {
    Cells cells = template.cells();
    double[] excess = new double[template.noise().groups()];
    boolean gaussian = !(template.likelihood() instanceof CellLikelihood);
    for (int cell = 0; cell < cells.count(); cell++) {
      gaussian &=
          template.likelihood().ofColumn(cells.column(cell))
                  instanceof GaussianMixtureLikelihood mixture
              && mixture.isGaussian();
      if (gaussian && excess.length > 0) {
        excess[template.noise().group(cells.varianceIndex(cell))] += template.weight(cell) - 1;
      }
    }
    if (!gaussian || Arrays.stream(excess).anyMatch(sum -> Math.abs(sum) > 1e-6)) {
      throw new BadInputException(
          "No data can be drawn from this weighted likelihood. Drop the weights, or use Gaussian noise with a known variance or with weights that average 1 among the cells that share a variance.");
    }
  }
}
