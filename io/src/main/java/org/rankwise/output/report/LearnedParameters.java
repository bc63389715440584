package org.rankwise.output.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.fit.Summary;
import org.rankwise.output.ParameterTables;

/** The table of the parameters that a model's likelihood and priors learn. */
final class LearnedParameters {
  private static final int MOST_OF_A_BLOCK = 12;
  private static final int MOST_BLOCKS = 8;
  private static final double LEVEL = 0.95;

  private LearnedParameters() {}

  static Section of(DrawFit fit) {
    List<List<String>> table = new ArrayList<>();
    List<String> names = ParameterTables.listed(fit);
    int all = 0;
    for (int b = 0; b < names.size(); b++) {
      List<ParameterTables.Line> lines = ParameterTables.lines(fit, names.get(b), LEVEL);
      all += lines.size();
      for (int n = 0; b < MOST_BLOCKS && n < Math.min(MOST_OF_A_BLOCK, lines.size()); n++) {
        ParameterTables.Line line = lines.get(n);
        table.add(cells(line.label(), line.summary()));
      }
    }
    int shown = table.size();
    if (shown > 0) {
      table.add(0, List.of("parameter", "estimate", "sd", "95% interval"));
    }
    List<String> unlisted = ParameterTables.unlisted(fit);
    return new Section(
        "Learned parameters",
        "Sigma is the noise sd, a term's scale is the sd of its effects, such as those of groups, and a cut is the boundary between two levels of an ordinal column."
            + (shown < all
                ? " These are " + shown + " of the " + Shown.fixed(all, 0) + " in parameters.csv."
                : "")
            + (unlisted.isEmpty()
                ? ""
                : " Only the saved fit has "
                    + String.join(" and ", unlisted)
                    + ", with a value for each row."),
        List.of(),
        table);
  }

  private static List<String> cells(String label, Summary summary) {
    return List.of(
        Shown.name(label),
        number(summary.estimate()),
        number(summary.sd()),
        Double.isNaN(summary.sd())
            ? ""
            : number(summary.lower()) + " to " + number(summary.upper()));
  }

  private static String number(double value) {
    return Double.isNaN(value) ? "" : String.format(Locale.ROOT, "%.3g", value);
  }
}
