package org.rankwise.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;

/** Times the default runs that {@link Speedup} lacks, from launch to the last file. */
public final class DefaultRuns {
  private static final int SHORT_RUNS = 5;

  private DefaultRuns() {}

  /** Prints the seconds of each, and fails if one does not converge. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Launcher launcher = Launcher.checkout();
    double[] sample = new double[SHORT_RUNS];
    for (int run = 0; run < SHORT_RUNS; run++) {
      sample[run] = seconds(launcher, "regress --x examples/data/x.csv --y examples/data/y.csv");
    }
    Figure.print("The README's sample", "%.1f s", Figure.median(Arrays.stream(sample)));
    Suite.require(Files.isDirectory(Suite.DATA), "the real data sets, for the other commands");
    Figure.print(
        "`decompose`, tumours: 1,642 × 348 in three views",
        "%.1f s",
        seconds(launcher, Convergence.BRCA));
    Figure.print(
        "`panel`, Proposition 99: 39 × 31",
        "%.1f s",
        seconds(
            launcher,
            "panel @/prop99/panel.csv --unit state --time year --outcome packs --treated treated"));
  }

  private static double seconds(Launcher launcher, String line)
      throws IOException, InterruptedException {
    return launcher.fit(line + " --strict", 1).seconds();
  }
}
