package org.rankwise.cli.spillover;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rankwise.cli.job.Job;
import org.rankwise.cli.job.Remedies;
import org.rankwise.core.screening.DataScreen;
import org.rankwise.core.screening.Finding;
import org.rankwise.data.Table;

/** Screens the table of units. A 0/1 outcome is at home here, and a row has no size. */
final class UnitScreen {
  private UnitScreen() {}

  static void warn(Job job, Table units, UnitColumns columns) {
    DataScreen screen = new DataScreen(units, new DataScreen.Nouns("the unit on", "column"));
    List<Finding> findings = new ArrayList<>(screen.suspectValues());
    screen.duplicates().ifPresent(findings::add);
    job.warn(
        findings,
        Remedies.byEditing()
            .with(Finding.Concern.MISSING_CODE, finding -> missing(finding, units, columns.outcome))
            .with(Finding.Concern.DUPLICATE, "Leave the copies out of --confounders."));
  }

  /** Only confounders may have holes. */
  private static String missing(Finding finding, Table units, String outcome) {
    int column = units.columnNames().indexOf(outcome);
    Set<Double> codes = finding.codes().stream().map(Double::valueOf).collect(Collectors.toSet());
    boolean inOutcome =
        finding.variables().isEmpty()
            ? IntStream.range(0, units.rows()).anyMatch(i -> codes.contains(units.get(i, column)))
            : finding.variables().contains(outcome);
    if (inOutcome) {
      return "If so, delete the lines whose outcome has it, and give it to --missing for any confounder.";
    }
    return Remedies.missing(
        finding.variables().isEmpty()
            ? List.of("")
            : finding.variables().stream().map(name -> name + "=").toList(),
        finding.codes());
  }
}
