package org.rankwise.benchmarks;

import java.nio.file.Files;
import org.rankwise.core.random.Rng;
import org.rankwise.examples.linked.Brca;
import org.rankwise.mode.Baselines;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Backend;
import org.rankwise.model.Model;
import org.rankwise.recipe.Recipe;

/**
 * Times EV-BIDIFAC on the tumour data with a tenth of the cells hidden: with the truncated SVD, and
 * then with a full LAPACK SVD in every step.
 */
public final class TruncatedSvdComparison {
  /** Looser than the default, at which the baseline would take many minutes. */
  private static final double TOLERANCE = 1e-3;

  private TruncatedSvdComparison() {}

  /** Prints the ratio of the processor times, and how far the objectives differ. */
  public static void main(String[] args) {
    Suite.require(Files.isDirectory(Suite.DATA), "the tumour data");
    Backend.OPENBLAS.select();
    Model model = Brca.model(Brca.hide(Brca.read(Suite.DATA), Rng.stream(1)));
    PosteriorMode solver = PosteriorMode.solver().tolerance(TOLERANCE);
    long start = Figure.processorNanos();
    Estimate truncated = Recipe.evBidifac().solver(solver).fit(model);
    long middle = Figure.processorNanos();
    Estimate full = Recipe.evBidifac().solver(Baselines.withFullDecompositions(solver)).fit(model);
    Figure.print(
        "EV-BIDIFAC on the tumour data, against a full SVD a step",
        "%.1f times as fast, in %.1f s; objectives within %.0e",
        (double) (Figure.processorNanos() - middle) / (middle - start),
        (middle - start) / 1e9,
        Math.abs(truncated.objective() / full.objective() - 1));
  }
}
