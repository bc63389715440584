package org.rankwise.mcmc.chain;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.core.random.Parallel;
import org.rankwise.diagnostics.Diagnostics;
import org.rankwise.diagnostics.split.SplitChains;

/**
 * Chains have converged when 99% of the quantities have R-hat at most 1.01 and bulk ESS at least
 * 400, and none has R-hat above 1.05. A quantity that is fixed in every chain is not judged.
 */
final class StoppingRule {
  private static final double GOOD_RHAT = 1.01;
  private static final double BAD_RHAT = 1.05;
  private static final double GOOD_ESS = 400;
  private static final double MAY_FAIL = 0.01;
  private static final int BATCH = 64;

  private record Score(int quantity, boolean fixed, double rhat, double ess) {
    boolean fails() {
      return !fixed && !(rhat <= GOOD_RHAT && ess >= GOOD_ESS);
    }
  }

  private final int threads;
  // Last time's failures come first, so that a check which will fail ends early.
  private final Set<Integer> suspects = new LinkedHashSet<>();

  StoppingRule(int threads) {
    this.threads = threads;
  }

  /**
   * Judges a trace. Unless {@code thorough}, gives up with nothing as soon as the rule is broken.
   */
  Optional<Verdict> judge(Trace trace, boolean thorough) {
    int[] order =
        Stream.concat(suspects.stream(), IntStream.range(0, trace.quantities()).boxed())
            .distinct()
            .mapToInt(Integer::intValue)
            .toArray();
    List<Score> scores = new ArrayList<>();
    int failing = 0;
    for (int from = 0; from < order.length; from += BATCH) {
      int offset = from;
      for (Score score :
          Parallel.map(
              Math.min(BATCH, order.length - from),
              threads,
              k -> score(trace, order[offset + k]))) {
        scores.add(score);
        if (score.fails()) {
          suspects.add(score.quantity());
          failing++;
          if (!thorough && (failing > MAY_FAIL * order.length || score.rhat() > BAD_RHAT)) {
            return Optional.empty();
          }
        }
      }
    }
    return Optional.of(verdict(scores, failing));
  }

  private static Verdict verdict(List<Score> scores, int failing) {
    List<Score> judged = scores.stream().filter(score -> !score.fixed()).toList();
    if (judged.isEmpty()) {
      return new Verdict(false, Double.NaN, Double.NaN, 0, 0, 0);
    }
    Score worst =
        judged.stream()
            .max(Comparator.comparingDouble(Score::rhat).thenComparingInt(Score::quantity))
            .orElseThrow();
    double minEss = judged.stream().mapToDouble(Score::ess).min().orElseThrow();
    return new Verdict(
        failing <= MAY_FAIL * judged.size() && worst.rhat() <= BAD_RHAT,
        worst.rhat(),
        minEss,
        worst.quantity(),
        failing,
        judged.size());
  }

  private static Score score(Trace trace, int quantity) {
    double[][] draws = trace.of(quantity);
    Diagnostics.Status status = Diagnostics.statusOf(draws);
    if (status != Diagnostics.Status.DEFINED) {
      return new Score(quantity, status == Diagnostics.Status.FIXED, Double.NaN, Double.NaN);
    }
    SplitChains split = SplitChains.of(draws);
    SplitChains ranked = split.rankNormalised();
    return new Score(quantity, false, split.rhat(ranked), ranked.effectiveSize());
  }
}
