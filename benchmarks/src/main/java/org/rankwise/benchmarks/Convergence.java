package org.rankwise.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;

/** Runs the default sampler on posteriors that mix slowly, and says whether it converges. */
public final class Convergence {
  private static final int DATA_SETS = 20;

  /** The three views of the tumours, as the arguments of decompose. */
  static final String BRCA =
      "decompose --block expression:tumours=@/brca/expression.csv --block methylation:tumours=@/brca/methylation.csv --block mirna:tumours=@/brca/mirna.csv";

  private static final String CLL =
      "decompose --block drugs:patients=@/cll/drugs.csv --block mutations:patients=@/cll/mutations.csv --likelihood mutations=bernoulli";

  private Convergence() {}

  /** Prints a line for the simulated data sets together, and one for each real one. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    List<String> chosen = Selection.cases(List.of(Workload.I_80.label(), "brca", "cll"));
    Launcher launcher = Launcher.checkout();
    for (String name : chosen) {
      if (name.equals(Workload.I_80.label())) {
        simulated(launcher);
      } else {
        Suite.require(Files.isDirectory(Suite.DATA), "the real data sets");
        for (long seed : Selection.seeds(1)) {
          print(name, launcher.fit((name.equals("brca") ? BRCA : CLL) + " --method gibbs", seed));
        }
      }
    }
  }

  private static void simulated(Launcher launcher) throws IOException, InterruptedException {
    List<Launcher.Timing> runs = new ArrayList<>();
    for (long seed : Selection.seeds(DATA_SETS)) {
      Launcher.Timing run = Workload.I_80.fit(launcher, seed);
      runs.add(run);
      if (!run.converged()) {
        print("i-80, seed " + seed, run);
      }
    }
    Figure.print(
        "i-80",
        "%d of %d converged; median %.1f s, longest %.1f s",
        runs.stream().filter(Launcher.Timing::converged).count(),
        runs.size(),
        Figure.median(runs.stream().mapToDouble(Launcher.Timing::seconds)),
        runs.stream().mapToDouble(Launcher.Timing::seconds).max().orElseThrow());
  }

  private static void print(String measure, Launcher.Timing run) {
    Figure.print(
        measure,
        "%s in %.1f s: %.0f draws a chain, largest R-hat %.3f, least bulk ESS %.0f",
        run.converged() ? "converged" : "did not converge",
        run.seconds(),
        number(run, "draws"),
        number(run, "max_rhat"),
        number(run, "min_ess_bulk"));
  }

  private static double number(Launcher.Timing run, String key) {
    return run.summary().get(key) instanceof Number number ? number.doubleValue() : Double.NaN;
  }
}
