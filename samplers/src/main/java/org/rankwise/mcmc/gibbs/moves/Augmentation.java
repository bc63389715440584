package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.problem.CellLikelihoods;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.EngineFamily;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.likelihood.AugmentedLikelihood;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.likelihood.LogisticLikelihood;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/**
 * Draws the latent variables that make each cell of an {@link AugmentedLikelihood} Gaussian:
 * Student-t weights, Polya-Gamma variables, and the unseen values behind levels and limits. It must
 * follow every move that integrates them out.
 */
public final class Augmentation implements Move {
  private static final int CELLS_PER_TASK = 50_000;

  /**
   * Beyond this average b, Polya-Gamma variables overstate the information by so much that chains
   * crawl.
   */
  private static final double MOST_EXPONENT = 8;

  private final boolean ofLinks;
  private AugmentedLikelihood[] source = {};
  private @Nullable AugmentedLikelihood[] drawn = {};

  /** Takes whether the cells that have a link are augmented too. */
  public Augmentation(boolean ofLinks) {
    this.ofLinks = ofLinks;
  }

  /** Tells whether every link has an augmentation, and it either pays or is the only way. */
  public static boolean suitsLinks(Problem problem) {
    List<Likelihood> linked =
        CellLikelihoods.kindsIn(problem.model()).stream()
            .filter(LinkLikelihood.class::isInstance)
            .toList();
    if (!linked.stream().allMatch(AugmentedLikelihood.class::isInstance)) {
      return false;
    }
    if (problem.terms().stream().anyMatch(term -> EngineFamily.needsCompletedData(term.prior()))) {
      return true;
    }
    // A learned dispersion may fall until b is vast.
    if (linked.stream().anyMatch(own -> own.noise().knownVariance().isEmpty())) {
      return false;
    }
    Cells cells = problem.cells();
    CellLikelihoods likelihoods = problem.parameters().at(new double[problem.parameters().size()]);
    @Nullable LogisticLikelihood[] logistic = likelihoods.as(LogisticLikelihood.class);
    double sum = 0;
    for (int cell = 0; cell < cells.count(); cell++) {
      LogisticLikelihood own = logistic[likelihoods.place(cell)];
      sum +=
          own == null
              ? 0
              : own.exponent(cells.values()[cell], own.noise().knownVariance().orElseThrow());
    }
    return sum <= MOST_EXPONENT * cells.count();
  }

  @Override
  public boolean applies(GibbsState state) {
    return Arrays.stream(drawn(state)).anyMatch(Objects::nonNull);
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    Problem problem = state.problem;
    Cells cells = problem.cells();
    @Nullable AugmentedLikelihood[] likelihoods = drawn(state);
    CellLikelihoods places = state.likelihoods();
    double[] weights = state.weights;
    double[] variances = state.variances();
    double[] means = state.means();
    double[] responses = state.responses().clone();
    long seed = rng.nextLong();
    Parallel.forEach(
        responses.length / CELLS_PER_TASK + 1,
        state.threads,
        task -> {
          Rng own = Rng.stream(seed, task);
          double[] latent = new double[2];
          int end = (int) Math.min(responses.length, (task + 1L) * CELLS_PER_TASK);
          for (int cell = task * CELLS_PER_TASK; cell < end; cell++) {
            AugmentedLikelihood likelihood = likelihoods[places.place(cell)];
            if (likelihood != null) {
              double offset = problem.offset(cell);
              likelihood.augment(
                  cells.values()[cell],
                  means[cell] + offset,
                  variances[cells.varianceIndex(cell)],
                  problem.weight(cell),
                  own,
                  latent);
              requireFinite(likelihood, latent);
              responses[cell] = latent[0] - offset;
              if (weights != null) {
                weights[cell] = latent[1];
              }
            }
          }
        });
    state.setResponses(responses);
  }

  @Override
  public String draws() {
    return "the latent weights and values";
  }

  /** Returns the likelihoods whose cells are drawn here, and null for the others. */
  private @Nullable AugmentedLikelihood[] drawn(GibbsState state) {
    AugmentedLikelihood[] all = state.likelihoods().as(AugmentedLikelihood.class);
    if (all != source) {
      source = all;
      drawn =
          Arrays.stream(all)
              .map(own -> isDrawn(own) ? own : null)
              .toArray(AugmentedLikelihood[]::new);
    }
    return drawn;
  }

  private boolean isDrawn(@Nullable AugmentedLikelihood own) {
    return own instanceof LinkLikelihood
        ? ofLinks
        : !(own instanceof GaussianMixtureLikelihood mixture && mixture.isGaussian());
  }

  private static void requireFinite(Likelihood likelihood, double[] latent) {
    if (!(latent[1] >= 0 && Double.isFinite(latent[0] + latent[1]))) {
      throw new ArithmeticException(
          "The likelihood (%s) drew the weight %s and the value %s. Check its drawWeight or augment."
              .formatted(likelihood, latent[1], latent[0]));
    }
  }
}
