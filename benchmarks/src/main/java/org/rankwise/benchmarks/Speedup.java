package org.rankwise.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.StatUtils;

/** Times default runs of the checkout and of release 0.1.0 in turn, and compares their errors. */
public final class Speedup {
  private static final int SEEDS = 3;

  private Speedup() {}

  private record Result(double seconds, boolean converged, double error) {
    static Result of(Workload workload, Launcher launcher, long seed)
        throws IOException, InterruptedException {
      Launcher.Timing timing = workload.fit(launcher, seed);
      return new Result(timing.seconds(), timing.converged(), workload.error(launcher, seed));
    }
  }

  /** Prints each workload's times and errors, and the geometric mean of the ratios of time. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    List<Workload> workloads = List.of(Workload.values());
    List<String> labels = workloads.stream().map(Workload::label).toList();
    List<String> chosen = Selection.cases(labels);
    Launcher baseline = Launcher.baseline();
    Launcher checkout = Launcher.checkout();
    double[] ratios = new double[chosen.size()];
    for (int n = 0; n < ratios.length; n++) {
      Workload workload = workloads.get(labels.indexOf(chosen.get(n)));
      List<Result> before = new ArrayList<>();
      List<Result> after = new ArrayList<>();
      for (long seed : Selection.seeds(SEEDS)) {
        before.add(Result.of(workload, baseline, seed));
        after.add(Result.of(workload, checkout, seed));
      }
      ratios[n] = seconds(before) / seconds(after);
      Figure.print(
          workload.label() + ", time",
          "%.1f times as fast: %s, against %s",
          ratios[n],
          times(after),
          times(before));
      Figure.print(
          workload.label() + ", held-out RMSE",
          "%.4f against %.4f: %+.2f%%",
          error(after),
          error(before),
          100 * (error(after) / error(before) - 1));
    }
    Figure.print(
        "Geometric mean of these " + ratios.length,
        "%.1f times as fast; the least is %.1f",
        StatUtils.geometricMean(ratios),
        StatUtils.min(ratios));
  }

  private static double seconds(List<Result> results) {
    return StatUtils.geometricMean(results.stream().mapToDouble(Result::seconds).toArray());
  }

  private static double error(List<Result> results) {
    return results.stream().mapToDouble(Result::error).average().orElseThrow();
  }

  private static String times(List<Result> results) {
    return results.stream()
        .map(
            result ->
                String.format(Locale.ROOT, "%.1f", result.seconds())
                    + (result.converged() ? "" : " (not converged)"))
        .collect(Collectors.joining(", ", "", " s"));
  }
}
