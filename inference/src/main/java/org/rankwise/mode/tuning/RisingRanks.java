package org.rankwise.mode.tuning;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.rankwise.core.draws.Reports;
import org.rankwise.fit.Progress;

/**
 * Forward search over the rank, which every recipe shares: it rises until the score stops
 * improving.
 */
public final class RisingRanks {
  private RisingRanks() {}

  /**
   * Scores the ranks in turn, and stops once {@code patience} in a row have failed to score lower.
   */
  public static List<Double> scores(int first, int last, int patience, IntToDoubleFunction score) {
    return scores(first, last, patience, score, Progress.none());
  }

  /** Does the same, and reports each rank. */
  public static List<Double> scores(
      int first, int last, int patience, IntToDoubleFunction score, Progress progress) {
    List<Double> scores = new ArrayList<>();
    int end = last;
    for (int rank = first; rank <= end; rank++) {
      scores.add(score.applyAsDouble(rank));
      end = Math.min(last, first + scores.indexOf(Collections.min(scores)) + patience);
      Reports.advance(progress, "rank", scores.size(), end - first + 1L);
    }
    return scores;
  }
}
