package org.rankwise.panel;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rankwise.core.check.Checks;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;

/**
 * Outcomes of units over periods, and which of them were treated. Every table has a row for each
 * unit and a column for each period, from the earliest. Immutable: each method returns a changed
 * copy. A {@link PanelEstimator} checks the design before it fits.
 */
public final class Panel {
  final Table outcomes;
  final Table treated;
  final Map<String, Table> covariates;
  final double[] times;

  /** Zero unless units with a short history are to be left out. */
  final int minHistory;

  private Panel(
      Table outcomes,
      Table treated,
      Map<String, Table> covariates,
      double[] times,
      int minHistory) {
    this.outcomes = outcomes;
    this.treated = treated;
    this.covariates = covariates;
    this.times = times;
    this.minHistory = minHistory;
  }

  /**
   * Starts a panel. Periods whose names are rising numbers lie at those times, and others one
   * apart.
   *
   * @param outcomes with holes wherever a unit was not observed
   * @param treated 1 or 0 in every cell that has an outcome
   */
  public static Panel of(Table outcomes, Table treated) {
    requireMatch("treatment", treated, outcomes);
    treated.forEach(
        (i, t, value) -> {
          if (value != 0 && value != 1) {
            throw new BadInputException(
                "The treatment of "
                    + place(outcomes, i, t)
                    + " is "
                    + value
                    + ". Code it as 1 or 0.");
          }
        });
    return new Panel(outcomes, treated, Map.of(), timesOf(outcomes.columnNames()), 0);
  }

  /** Places the periods in time. Event time is counted in these units. */
  public Panel times(double... positions) {
    if (positions.length != outcomes.columns() || !rises(positions)) {
      throw new BadInputException(
          "The times must be " + outcomes.columns() + " rising numbers, one for each period.");
    }
    return new Panel(outcomes, treated, covariates, positions.clone(), minHistory);
  }

  /** Adds a covariate with one slope. It must be known wherever the outcome is. */
  public Panel covariate(String name, Table values) {
    requireMatch("covariate '" + name + "'", values, outcomes);
    Map<String, Table> more = new LinkedHashMap<>(covariates);
    if (more.put(name, values) != null) {
      throw new BadInputException("The covariate '" + name + "' is given twice. Give it once.");
    }
    return new Panel(outcomes, treated, more, times, minHistory);
  }

  /**
   * Leaves out treated units with fewer untreated outcomes than this. By default a unit with none
   * is refused.
   */
  public Panel minHistory(int periods) {
    return new Panel(
        outcomes, treated, covariates, times, Checks.atLeast("The least history", 1, periods));
  }

  Panel withoutCovariates() {
    return new Panel(outcomes, treated, Map.of(), times, minHistory);
  }

  /** Returns the same covariates and times under another assignment. */
  Panel reassigned(Table otherOutcomes, Table otherTreated) {
    return new Panel(otherOutcomes, otherTreated, covariates, times, 1);
  }

  private static void requireMatch(String what, Table values, Table outcomes) {
    if (!values.rowNames().equals(outcomes.rowNames())
        || !values.columnNames().equals(outcomes.columnNames())) {
      throw new BadInputException(
          "The table of the %s (%d x %d) must have the rows and columns of the outcomes (%d x %d), with the same names in the same order."
              .formatted(
                  what, values.rows(), values.columns(), outcomes.rows(), outcomes.columns()));
    }
    int[] last = {-1, -1};
    outcomes.forEach(
        (i, t, outcome) -> {
          if (last[0] == i && last[1] == t) {
            throw new BadInputException(
                "There are two outcomes for "
                    + place(outcomes, i, t)
                    + ". Keep one, or their mean.");
          }
          last[0] = i;
          last[1] = t;
          if (Double.isNaN(values.get(i, t))) {
            throw new BadInputException(
                "The "
                    + what
                    + " is missing for "
                    + place(outcomes, i, t)
                    + ", which has an outcome. Fill it in, or blank the outcome.");
          }
        });
  }

  private static String place(Table table, int unit, int period) {
    return "unit '" + table.rowNames().get(unit) + "' in period " + table.columnNames().get(period);
  }

  private static double[] timesOf(List<String> names) {
    double[] numbers =
        names.stream()
            .mapToDouble(
                name -> name.matches("-?\\d+(\\.\\d+)?") ? Double.parseDouble(name) : Double.NaN)
            .toArray();
    return rises(numbers)
        ? numbers
        : IntStream.rangeClosed(1, names.size()).asDoubleStream().toArray();
  }

  private static boolean rises(double[] values) {
    return IntStream.range(0, values.length)
        .allMatch(t -> Double.isFinite(values[t]) && (t == 0 || values[t] > values[t - 1]));
  }
}
