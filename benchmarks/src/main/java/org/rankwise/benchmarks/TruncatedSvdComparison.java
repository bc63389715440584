package org.rankwise.benchmarks;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Locale;
import java.util.TreeMap;
import org.rankwise.data.Table;
import org.rankwise.examples.linked.Brca;
import org.rankwise.mode.Baselines;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Backend;
import org.rankwise.random.Rng;
import org.rankwise.recipe.Recipe;

/**
 * Times EV-BIDIFAC on the tumour data with a tenth of the cells hidden: with the truncated SVD, and
 * then with a full LAPACK SVD in every step, which takes minutes. The arguments are the data
 * folder, by default ../shared/data, and the tolerance, by default the engine's.
 */
public final class TruncatedSvdComparison {
  private TruncatedSvdComparison() {}

  /** Prints each fit's processor time, sweeps, objective and errors, and the ratio of the times. */
  public static void main(String[] args) {
    Backend.OPENBLAS.select();
    Table complete = Brca.read(Path.of(args.length > 0 ? args[0] : "../shared/data"));
    Table seen = Brca.hide(complete, Rng.stream(1));
    PosteriorMode solver =
        args.length > 1
            ? PosteriorMode.solver().tolerance(Double.parseDouble(args[1]))
            : PosteriorMode.solver();
    double truncated = time("truncated", solver, complete, seen);
    double full = time("full", Baselines.withFullDecompositions(solver), complete, seen);
    System.out.printf(Locale.ROOT, "full / truncated: %.1f%n", full / truncated);
  }

  private static double time(String label, PosteriorMode solver, Table complete, Table seen) {
    long began = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    Estimate fit = Recipe.evBidifac().solver(solver).fit(Brca.model(seen));
    double seconds = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - began) / 1e9;
    System.out.printf(
        Locale.ROOT,
        "%s: %.1f s of processor time, %.1f s elapsed, %d sweeps, converged %b, objective %.1f, variance left %s%n",
        label,
        seconds,
        fit.seconds(),
        fit.iterations(),
        fit.converged(),
        fit.objective(),
        new TreeMap<>(Brca.varianceLeft(complete, seen, fit.fitted().mean())));
    return seconds;
  }
}
