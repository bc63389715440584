package org.rankwise.cli.panel;

import java.util.ArrayList;
import java.util.List;
import org.rankwise.cli.job.Job;
import org.rankwise.cli.job.Remedies;
import org.rankwise.core.check.Wording;
import org.rankwise.core.screening.DataScreen;
import org.rankwise.core.screening.Finding;
import org.rankwise.core.transposed.Transpose;
import org.rankwise.input.tables.PanelRead;

/** Screens a panel, in which each unit's series is a variable. */
final class PanelScreen {
  private static final DataScreen.Nouns NOUNS = new DataScreen.Nouns("period", "unit");

  private PanelScreen() {}

  static void warn(Job job, PanelRead read, String outcome) {
    DataScreen units = new DataScreen(Transpose.of(read.outcomes()), NOUNS);
    List<Finding> findings = new ArrayList<>(units.suspectValues());
    units.duplicates().ifPresent(findings::add);
    // One unit of many can look discrete by chance; the outcome is so only if most do.
    units.discrete(unit -> true).stream()
        .filter(finding -> 2 * finding.variables().size() > read.outcomes().rows())
        .forEach(findings::add);
    new DataScreen(read.outcomes(), new DataScreen.Nouns("unit", "period"))
        .rowSizes()
        .ifPresent(findings::add);
    job.warn(
        findings,
        Remedies.byEditing()
            .with(Finding.Concern.MISSING_CODE, finding -> missing(finding, outcome))
            .with(Finding.Concern.OUTLIER, "Correct such values, or mark them with --missing.")
            .with(
                Finding.Concern.DUPLICATE,
                "A copy counts as a unit of its own, so delete its lines.")
            .with(
                Finding.Concern.BINARY,
                "The effect is then a difference of probabilities, with a rough interval; rates over groups of units suit the model better.")
            .with(
                Finding.Concern.COUNTS,
                "Their square roots or log(1 + count) suit the model better.")
            .with(
                Finding.Concern.ROW_SIZES,
                "Use the outcome's logarithm, or the outcome per head."));
    read.covariates()
        .forEach(
            (name, values) ->
                job.warn(
                    new DataScreen(Transpose.of(values), NOUNS)
                        .suspectValues().stream()
                            .map(finding -> finding.within("the covariate " + Wording.quoted(name)))
                            .toList(),
                    Remedies.byEditing()));
  }

  /** A code such as 0 or 99 may also be a treatment, a unit or a period. */
  private static String missing(Finding finding, String outcome) {
    boolean unmistakable =
        finding.codes().stream().mapToDouble(Double::parseDouble).allMatch(c -> c < -9 || c >= 999);
    return Remedies.missing(List.of(unmistakable ? "" : outcome + "="), finding.codes());
  }
}
