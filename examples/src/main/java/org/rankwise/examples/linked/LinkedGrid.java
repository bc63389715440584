package org.rankwise.examples.linked;

import java.util.Map;
import org.rankwise.recipe.Recipe;
import org.rankwise.study.Study;

/** Section 8.3: which modules of a 2 x 2 grid have signal, and what they say of hidden cells. */
public final class LinkedGrid {
  private static final String DESCRIPTION =
      """
      Section 8.3 of Lock: a 2 x 2 grid of 500 x 50 blocks with unit noise. Five of the nine modules,
      chosen at random, have rank 2, with singular values log-uniform over a factor of 20. The
      setting cells hides 20% of the cells, and lines hides 10% of each block's rows and columns.
      Methods:
        ev-bidifac   empirical variational Bayes on all nine modules, with the noise estimated
        gibbs        one chain of 50 + 200 sweeps from that fit; coverage is the share of hidden
                     cells within their 95% predictive intervals
        bidifac      nuclear norms at the edge of the noise, whose variance is given
        evb-separate, evb-joint
                     EVB for each block alone, and for the whole table as one matrix
        hard-oracle, soft-oracle
                     one matrix at the rank, or lambda, that is best for the true signal
      """;

  private LinkedGrid() {}

  /** Returns the study. */
  public static Study<?> study() {
    Study<LinkedSample> study = Study.of(DESCRIPTION + LinkedMethods.METRICS);
    for (GridDesign design : GridDesign.values()) {
      study = study.setting(design.label(), design);
    }
    return study
        .method("ev-bidifac", (sample, seed) -> LinkedMethods.evBidifac(sample))
        .method("gibbs", LinkedMethods::gibbs)
        .method("bidifac", (sample, seed) -> LinkedMethods.bidifac(sample))
        .method(
            "evb-separate",
            (sample, seed) ->
                Map.of(LinkedMethods.RSE, sample.error(LinkedMethods.separately(sample.table()))))
        .method(
            "evb-joint",
            (sample, seed) ->
                LinkedMethods.overall(
                    sample, Recipe.evb().fit(LinkedMethods.joint(sample.table()))))
        .method(
            "hard-oracle",
            (sample, seed) -> LinkedMethods.overall(sample, LinkedMethods.hardOracle(sample)))
        .method(
            "soft-oracle",
            (sample, seed) -> LinkedMethods.overall(sample, LinkedMethods.softOracle(sample)))
        .published(GridDesign.COMPLETE.label(), "ev-bidifac", "turned-on", 0)
        .published(GridDesign.COMPLETE.label(), "ev-bidifac", "lost", 0.038);
  }
}
