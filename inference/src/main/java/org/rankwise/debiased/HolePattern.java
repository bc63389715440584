package org.rankwise.debiased;

import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;

/** Checks that the holes of each row fall at random over the columns, as debiasing assumes. */
final class HolePattern {
  private static final String WHY =
      "Debiasing assumes that each row's cells are seen at random over time, so it does not suit block or staggered adoption. Use the default method of rankwise panel, or of rankwise complete.";

  /** Random holes are taken for adoption about this seldom. */
  private static final double FALSE_ALARM = 1e-5;

  /** Less evidence will do when every hole is in such a run. */
  private static final double FALSE_ALARM_IF_PURE = 1e-3;

  private static final double CLUMPED_Z = -4;

  private HolePattern() {}

  /** Refuses a treatment that is not 0 or 1, or that never switches off. */
  static void refuseAdoption(Table outcomes, Table treated) {
    if (treated.rows() != outcomes.rows() || treated.columns() != outcomes.columns()) {
      throw new BadInputException(
          "The outcomes are %d x %d but the treatments %d x %d. Give both the same shape."
              .formatted(outcomes.rows(), outcomes.columns(), treated.rows(), treated.columns()));
    }
    boolean[] begun = new boolean[outcomes.rows()];
    boolean[] switchesOff = {false};
    outcomes.forEach(
        (i, t, value) -> {
          double given = treated.get(i, t);
          if (given != 0 && given != 1) {
            throw new BadInputException(
                "The treatment in row '%s', column '%s' is %s. Code it as 0 or 1."
                    .formatted(outcomes.rowNames().get(i), outcomes.columnNames().get(t), given));
          }
          switchesOff[0] |= begun[i] && given == 0;
          begun[i] |= given == 1;
        });
    if (!switchesOff[0] && IntStream.range(0, begun.length).anyMatch(i -> begun[i])) {
      throw new BadInputException("Treatment never switches off once it has begun. " + WHY);
    }
  }

  /** Refuses rows that end, or begin, with longer runs of holes than chance would give. */
  static void refuseAdoption(Observed data) {
    refuseRuns(data, true);
    refuseRuns(data, false);
  }

  /** Warns of holes that come in runs, by Wald and Wolfowitz's test over all rows. */
  static Optional<String> clumping(Observed data) {
    double periods = data.table().columns();
    double excess = 0;
    double variance = 0;
    for (int i = 0; i < data.table().rows() && periods > 1; i++) {
      int[] seen = data.columnsOf(i);
      long neighbours =
          IntStream.range(1, seen.length).filter(k -> seen[k] == seen[k - 1] + 1).count();
      int ends = (seen[0] == 0 ? 1 : 0) + (seen[seen.length - 1] == periods - 1 ? 1 : 0);
      double expected = 2 * seen.length * (periods - seen.length) / periods;
      excess += 2 * (seen.length - neighbours) - ends - expected;
      variance += expected * (expected - 1) / (periods - 1);
    }
    return variance > 0 && excess < CLUMPED_Z * Math.sqrt(variance)
        ? Optional.of(
            "The holes come in runs, but the intervals assume that they fall at random over time.")
        : Optional.empty();
  }

  private static void refuseRuns(Observed data, boolean atEnd) {
    int periods = data.table().columns();
    double total = 0;
    double most = 0;
    int worst = 0;
    int rowsWithHoles = 0;
    boolean pure = true;
    for (int i = 0; i < data.table().rows(); i++) {
      int[] seen = data.columnsOf(i);
      int holes = periods - seen.length;
      if (holes > 0 && seen.length > 0) {
        int run = atEnd ? periods - 1 - seen[seen.length - 1] : seen[0];
        // Minus the log of the chance of so long a run, which is at most exponential.
        double surprise =
            IntStream.range(0, run)
                .mapToDouble(k -> Math.log((periods - k) / (double) (holes - k)))
                .sum();
        rowsWithHoles++;
        pure &= run == holes;
        total += surprise;
        worst = surprise > most ? i : worst;
        most = Math.max(most, surprise);
      }
    }
    boolean improbable =
        rowsWithHoles > 0
            && Math.min(
                    rowsWithHoles * Math.exp(-most), Gamma.regularizedGammaQ(rowsWithHoles, total))
                < FALSE_ALARM;
    if (improbable || (pure && Math.exp(-total) < FALSE_ALARM_IF_PURE)) {
      int[] seen = data.columnsOf(worst);
      throw new BadInputException(
          "Row '%s' has no %s cell %s column '%s', a run too long for chance. %s"
              .formatted(
                  data.table().rowNames().get(worst),
                  data.adjective(),
                  atEnd ? "after" : "before",
                  data.table().columnNames().get(atEnd ? seen[seen.length - 1] : seen[0]),
                  WHY));
    }
  }
}
