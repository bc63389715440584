package org.rankwise.output.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.fit.Summary;
import org.rankwise.output.ParameterTables;

/** The table of the parameters that a model's likelihood and priors learn, other than the noise. */
final class LearnedParameters {
  private static final int MOST_OF_A_BLOCK = 12;
  private static final int MOST_BLOCKS = 6;
  private static final double LEVEL = 0.95;

  private LearnedParameters() {}

  static Section of(DrawFit fit) {
    List<ParameterBlock> blocks = fit.lightDraws().get(0).parameters();
    List<List<String>> table = new ArrayList<>();
    blocks.stream()
        .limit(MOST_BLOCKS)
        .flatMap(
            block ->
                ParameterTables.lines(fit, block.name(), LEVEL).stream().limit(MOST_OF_A_BLOCK))
        .forEach(line -> table.add(cells(line.label(), line.summary())));
    int shown = table.size();
    int all = blocks.stream().mapToInt(block -> block.present().length).sum();
    if (shown > 0) {
      table.add(0, List.of("parameter", "estimate", "sd", "95% interval"));
    }
    return new Section(
        "Learned parameters",
        "A term's scale is the sd of its effects, such as those of groups, and a cut is the boundary between two levels of an ordinal column. "
            + (shown < all ? "These are " + shown + " of " + Shown.fixed(all, 0) + ". " : "")
            + "They are all in parameters.csv, with the noise.",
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
