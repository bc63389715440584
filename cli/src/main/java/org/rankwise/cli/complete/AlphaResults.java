package org.rankwise.cli.complete;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rankwise.cli.job.IntervalText;
import org.rankwise.cli.options.Choices;
import org.rankwise.debiased.AlphaTests;
import org.rankwise.fit.Summary;
import org.rankwise.mode.Listing;
import org.rankwise.output.report.Plot;
import org.rankwise.output.report.Section;

/** The table and the picture of an alpha test. */
record AlphaResults(
    List<String> rows, AlphaTests tests, AlphaTests.Alternative alternative, double rate) {
  Listing listing(double level) {
    double[] p = tests.pValues(alternative);
    double[] adjusted = tests.adjustedPValues(alternative);
    return new Listing(
        IntervalText.header(List.of("row"), "p", "adjusted_p", "discovery"),
        IntStream.range(0, p.length)
            .mapToObj(
                i ->
                    IntervalText.line(
                        List.of(rows.get(i)),
                        tests.alpha(i, level),
                        p[i],
                        adjusted[i],
                        adjusted[i] <= rate ? 1 : 0))
            .toList());
  }

  int discoveries() {
    return tests.discoveries(alternative, rate).length;
  }

  Section section() {
    double[] adjusted = tests.adjustedPValues(alternative);
    Plot plot = new Plot("Alpha of each row", "standard error", "alpha");
    for (boolean found : new boolean[] {false, true}) {
      int[] own =
          IntStream.range(0, adjusted.length).filter(i -> (adjusted[i] <= rate) == found).toArray();
      List<Summary> alphas = Arrays.stream(own).mapToObj(i -> tests.alpha(i, 0.5)).toList();
      plot.points(
          found ? "discoveries" : "others",
          alphas.stream().mapToDouble(Summary::sd).toArray(),
          alphas.stream().mapToDouble(Summary::estimate).toArray(),
          Arrays.stream(own).mapToObj(rows::get).toList());
    }
    return new Section(
        "Alphas",
        "The test picks %d of %d rows as %s, at a false-discovery rate of %s and with rank %d. An alpha is the part of a row's mean that its loadings do not explain."
            .formatted(discoveries(), rows.size(), Choices.label(alternative), rate, tests.rank()),
        List.of(plot));
  }
}
