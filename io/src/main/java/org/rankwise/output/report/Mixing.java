package org.rankwise.output.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.rankwise.diagnostics.Diagnostics;
import org.rankwise.mcmc.Samples;

/** Traces and rank plots of the quantities that mix worst. */
public final class Mixing {
  private static final int SHOWN = 3;
  private static final int MOST_CHAINS = 8;
  private static final int TRACE_POINTS = 500;
  private static final int RANK_BINS = 12;

  /**
   * Full diagnostics cost a sort and autocorrelations each, so only this many suspects get them.
   */
  private static final int SUSPECTS = 40;

  private Mixing() {}

  private record Quantity(String name, double[][] draws, Diagnostics diagnostics) {
    /** A quantity that should have moved but has no R-hat is the worst of all. */
    double badness() {
      return Double.isNaN(diagnostics.rhat()) ? Double.POSITIVE_INFINITY : diagnostics.rhat();
    }
  }

  /** Returns the section on a run. */
  public static Section of(Samples samples) {
    int count = samples.quantities().size();
    double[] suspicion =
        IntStream.range(0, count).mapToDouble(q -> suspicion(samples.draws(q))).toArray();
    List<Chart> charts = new ArrayList<>();
    IntStream.range(0, count)
        .boxed()
        .sorted(Comparator.comparingDouble(q -> -suspicion[q]))
        .limit(SUSPECTS)
        .map(
            q ->
                new Quantity(samples.quantities().get(q), samples.draws(q), samples.diagnostics(q)))
        .filter(quantity -> quantity.diagnostics().status() != Diagnostics.Status.FIXED)
        .filter(quantity -> quantity.diagnostics().status() != Diagnostics.Status.NOT_FINITE)
        .sorted(Comparator.comparingDouble(quantity -> -quantity.badness()))
        .limit(SHOWN)
        .forEach(
            quantity ->
                charts.addAll(List.of(trace(quantity, samples.iterations()), ranks(quantity))));
    return new Section(
        "Mixing",
        "Those of the "
            + Shown.fixed(count, 0)
            + " monitored quantities that mix worst. The chains should overlap without drifting,"
            + " and each should hold an even share of the ranks. A trace shows at most "
            + TRACE_POINTS
            + " evenly spaced draws of each of the first "
            + MOST_CHAINS
            + " chains.",
        charts);
  }

  /** Returns the share of variance that lies between half chains, in level or in spread. */
  private static double suspicion(double[][] draws) {
    int half = draws[0].length / 2;
    double mean = 0;
    for (double[] chain : draws) {
      mean += StatUtils.sum(chain) / chain.length / draws.length;
    }
    double squares = 0;
    double levels = 0;
    double[] spreads = new double[2 * draws.length];
    for (int part = 0; part < spreads.length; part++) {
      double[] chain = draws[part / 2];
      double sum = 0;
      double absolute = 0;
      double square = 0;
      for (int s = part % 2 * half, end = s + half; s < end; s++) {
        double deviation = chain[s] - mean;
        sum += deviation;
        absolute += Math.abs(deviation);
        square += deviation * deviation;
      }
      spreads[part] = absolute / half;
      squares += square / half / spreads.length;
      levels += sum / half * (sum / half) / spreads.length;
    }
    double spread = StatUtils.mean(spreads);
    return squares > 0
        ? Math.max(
            levels / squares,
            StatUtils.populationVariance(spreads)
                / Math.max(squares - spread * spread, 1e-9 * squares))
        : 0;
  }

  private static Chart trace(Quantity quantity, int iterations) {
    Diagnostics found = quantity.diagnostics();
    String verdict =
        switch (found.status()) {
          case DEFINED ->
              "R-hat "
                  + Shown.fixed(found.rhat(), 3)
                  + ", bulk ESS "
                  + Shown.fixed(found.essBulk(), 0);
          case STUCK -> "the chains are stuck";
          default -> "too few draws to judge";
        };
    Plot plot = new Plot(Shown.name(quantity.name()) + ": " + verdict, "iteration", "value");
    int length = quantity.draws()[0].length;
    int[] kept =
        IntStream.iterate(0, s -> s < length, s -> s + (length + TRACE_POINTS - 1) / TRACE_POINTS)
            .toArray();
    double[] x =
        Arrays.stream(kept)
            .mapToDouble(s -> 1 + Math.rint((double) s * iterations / length))
            .toArray();
    for (int c = 0; c < Math.min(MOST_CHAINS, quantity.draws().length); c++) {
      double[] chain = quantity.draws()[c];
      plot.line("chain " + (c + 1), x, Arrays.stream(kept).mapToDouble(s -> chain[s]).toArray());
    }
    return plot;
  }

  private static Chart ranks(Quantity quantity) {
    int length = quantity.draws()[0].length;
    double[] ranks =
        new NaturalRanking()
            .rank(Arrays.stream(quantity.draws()).flatMapToDouble(Arrays::stream).toArray());
    double[] x =
        IntStream.range(0, 2 * RANK_BINS)
            .mapToDouble(end -> Math.ceil(end / 2.0) * 100 / RANK_BINS)
            .toArray();
    Plot plot =
        new Plot("Ranks of " + Shown.name(quantity.name()), "rank among all draws, %", "draws");
    for (int c = 0; c < Math.min(MOST_CHAINS, quantity.draws().length); c++) {
      double[] steps = new double[x.length];
      for (int s = c * length; s < (c + 1) * length; s++) {
        int bin = (int) ((ranks[s] - 0.5) * RANK_BINS / ranks.length);
        steps[2 * bin]++;
        steps[2 * bin + 1]++;
      }
      plot.line("chain " + (c + 1), x, steps);
    }
    double even = (double) length / RANK_BINS;
    return plot.fromZero().guide("even", new double[] {0, 100}, new double[] {even, even});
  }
}
