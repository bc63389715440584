package org.rankwise.input.tables;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.dataset.PanelData;
import org.rankwise.panel.Panel;

/**
 * A long table as a panel.
 *
 * @param dateUnit what event time is counted in, if the times are dates
 */
public record PanelRead(
    Panel panel,
    Table outcomes,
    Table treated,
    Map<String, Table> covariates,
    Optional<String> dateUnit,
    Notes notes)
    implements PanelData, Noted {
  private record Clock(double[] positions, Optional<String> unit) {}

  /** Reads the columns that have these names. */
  public static PanelRead read(
      DataFile file,
      String unit,
      String time,
      String outcome,
      String treated,
      List<String> covariates) {
    NamedColumns columns =
        file.columns(
            Stream.concat(Stream.of(unit, time, outcome, treated), covariates.stream()).toList());
    NamedColumns.Labels units = columns.labels(unit);
    NamedColumns.Times times = columns.times(time);
    NamedColumns.Labels periods = times.labels();
    refuseRepeats(file, columns, units, periods);
    Function<String, Table> table =
        name -> {
          double[] numbers = columns.numbers(name);
          TableBuilder cells = Table.builder(units.names(), periods.names());
          for (int line = 0; line < numbers.length; line++) {
            cells.add(units.index()[line], periods.index()[line], numbers[line]);
          }
          return cells.build();
        };
    Table outcomes = table.apply(outcome);
    Table treatment = table.apply(treated);
    Map<String, Table> values = covariates.stream().collect(Collectors.toMap(name -> name, table));
    Clock clock = clock(times);
    try {
      Panel panel = Panel.of(outcomes, treatment).times(clock.positions);
      for (String name : covariates) {
        panel = panel.covariate(name, Objects.requireNonNull(values.get(name)));
      }
      return new PanelRead(
          panel, outcomes, treatment, new TreeMap<>(values), clock.unit, columns.notes());
    } catch (BadInputException refusal) {
      throw new BadInputException(file + ": " + refusal.getMessage(), refusal);
    }
  }

  private static void refuseRepeats(
      DataFile file, NamedColumns columns, NamedColumns.Labels units, NamedColumns.Labels periods) {
    Map<Long, Integer> seen = new HashMap<>();
    for (int line = 0; line < columns.size(); line++) {
      int unit = units.index()[line];
      int period = periods.index()[line];
      Integer earlier = seen.put((long) unit * periods.names().size() + period, line);
      if (earlier != null) {
        throw new BadInputException(
            "%s: lines %d and %d are both of unit '%s' in period %s. Keep one, or their mean."
                .formatted(
                    file,
                    columns.lineNumber(earlier),
                    columns.lineNumber(line),
                    units.names().get(unit),
                    periods.names().get(period)));
      }
    }
  }

  /** Dates on one day of the month, or at its end, are counted in months or years. */
  private static Clock clock(NamedColumns.Times times) {
    if (!times.labels().names().get(0).matches("\\d{4}-\\d\\d.*")) {
      return new Clock(times.positions(), Optional.empty());
    }
    List<LocalDate> dates =
        Arrays.stream(times.positions())
            .mapToObj(day -> LocalDate.ofEpochDay((long) Math.floor(day)))
            .toList();
    int day = dates.stream().mapToInt(LocalDate::getDayOfMonth).max().orElseThrow();
    double[] months =
        dates.stream()
            .mapToDouble(date -> 12.0 * date.getYear() + date.getMonthValue() - 1)
            .toArray();
    boolean monthly =
        Arrays.stream(months).distinct().count() == months.length
            && dates.stream()
                .allMatch(date -> date.getDayOfMonth() == Math.min(day, date.lengthOfMonth()));
    if (!monthly) {
      return new Clock(times.positions(), Optional.of("days"));
    }
    return dates.stream().map(LocalDate::getMonth).distinct().count() == 1
        ? new Clock(dates.stream().mapToDouble(LocalDate::getYear).toArray(), Optional.of("years"))
        : new Clock(months, Optional.of("months"));
  }
}
