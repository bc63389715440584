package org.rankwise.results.writing;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.rankwise.fit.Fit;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.TuningPath;
import org.rankwise.output.report.Chart;
import org.rankwise.output.report.Plot;
import org.rankwise.output.report.Section;

/** The report's picture of how a recipe tuned itself. */
final class TuningSection {
  /** Candidates that span this ratio are drawn on a logarithmic axis. */
  private static final double WIDE = 5;

  private TuningSection() {}

  static Section of(Fit fit) {
    List<TuningPath> paths = fit instanceof Estimate estimate ? estimate.tuningPaths() : List.of();
    return new Section(
        "Tuning",
        "The score of each candidate that was tried. A choice at the end of a path that is still falling deserves a wider search.",
        paths.stream().map(TuningSection::plot).toList());
  }

  private static Chart plot(TuningPath path) {
    double[] candidates = path.candidates().stream().mapToDouble(Double::doubleValue).toArray();
    Plot plot =
        new Plot("Choice of " + path.parameter(), path.parameter(), path.criterion())
            .line(
                path.criterion(),
                candidates,
                path.scores().stream().mapToDouble(Double::doubleValue).toArray())
            .mark("chosen", path.chosen());
    double least = Collections.min(path.candidates());
    boolean counts = Arrays.stream(candidates).allMatch(value -> value == Math.rint(value));
    return !counts && least > 0 && Collections.max(path.candidates()) > WIDE * least
        ? plot.logarithmic()
        : plot;
  }
}
