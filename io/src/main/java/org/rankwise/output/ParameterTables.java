package org.rankwise.output;

import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.rankwise.core.check.LazyList;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.NamedParameters;
import org.rankwise.core.problem.Links;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.TermShape;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Summary;
import org.rankwise.model.Model;
import org.rankwise.model.Term;

/** Writes a fit's learned parameters, and the effects of its groups. */
public final class ParameterTables {
  /** The file of learned parameters. */
  public static final String PARAMETERS = "parameters.csv";

  /** The file of group effects. */
  public static final String GROUPS = "groups.csv";

  private static final List<String> INTERVAL = List.of("estimate", "sd", "lower", "upper");

  /** A block with more rows has a value for each row of a large table, and would swamp the file. */
  private static final int MOST_ROWS = 1000;

  private static final double ROUNDING = 1e-12;

  private ParameterTables() {}

  /** One learned parameter, under a label such as cut[q1,2]. */
  public record Line(String label, Summary summary) {}

  /** Returns the files that a fit of this model may have. */
  public static List<String> files(Model model) {
    return grouped(model).isEmpty() ? List.of(PARAMETERS) : List.of(PARAMETERS, GROUPS);
  }

  /** Returns the names of the blocks that {@link #PARAMETERS} has. */
  public static List<String> listed(DrawFit fit) {
    NamedParameters blocks = fit.parameters();
    return blocks.names().stream()
        .filter(name -> blocks.read(name, fit.lightDraws().get(0)).rowNames().size() <= MOST_ROWS)
        .toList();
  }

  /** Returns the names of those that it leaves out. */
  public static List<String> unlisted(DrawFit fit) {
    List<String> listed = listed(fit);
    return fit.parameterNames().stream().filter(name -> !listed.contains(name)).toList();
  }

  /** Returns a block's entries, each summarised when it is asked for. */
  public static List<Line> lines(DrawFit fit, String name, double level) {
    ParameterBlock block = fit.parameters().read(name, fit.lightDraws().get(0));
    Estimates estimates = fit.parameter(name);
    int width = block.width();
    IntFunction<Summary> at = place -> estimates.summary(place / width, place % width, level);
    // Where noise is all of an ordinal column's residual, its sd is the unit and is not learned.
    IntPredicate isUnit =
        place ->
            name.equals("sigma")
                && Links.hasCutpoints(fit.model().likelihood().ofColumn(place % width))
                && isConstant(at.apply(place));
    int[] places = Arrays.stream(block.present()).filter(isUnit.negate()).toArray();
    return LazyList.of(
        places.length, n -> new Line(block.label(places[n]), pointIfConstant(at.apply(places[n]))));
  }

  /**
   * A parameter that the engine optimises, as variational Bayes does the noise, has no interval.
   */
  private static Summary pointIfConstant(Summary summary) {
    return isConstant(summary)
        ? new Summary(summary.estimate(), Double.NaN, Double.NaN, Double.NaN)
        : summary;
  }

  private static boolean isConstant(Summary summary) {
    return summary.sd() <= ROUNDING * Math.abs(summary.estimate());
  }

  /** Writes whichever of the files the fit has lines for. */
  public static void write(DrawFit fit, ResultFolder folder, double level) {
    if (!listed(fit).isEmpty()) {
      folder.write(PARAMETERS, out -> writeParameters(fit, start(out, "parameter"), level));
    }
    if (!grouped(fit.model()).isEmpty()) {
      folder.write(GROUPS, out -> writeGroups(fit, start(out, "term", "group", "response"), level));
    }
  }

  private static void writeParameters(DrawFit fit, CsvLines csv, double level) {
    for (String name : listed(fit)) {
      lines(fit, name, level).forEach(line -> csv.write(List.of(line.label), line.summary));
    }
  }

  private static void writeGroups(Fit fit, CsvLines csv, double level) {
    for (Term term : grouped(fit.model())) {
      Estimates effects = fit.term(term.name());
      for (int g = 0; g < effects.rowNames().size(); g++) {
        for (int j = 0; j < effects.columnNames().size(); j++) {
          csv.write(
              List.of(term.name(), effects.rowNames().get(g), effects.columnNames().get(j)),
              effects.summary(g, j, level));
        }
      }
    }
  }

  private static CsvLines start(Writer out, String... names) {
    CsvLines csv = new CsvLines(out);
    csv.write(Stream.concat(Stream.of(names), INTERVAL.stream()).toList());
    return csv;
  }

  private static List<Term> grouped(Model model) {
    return model.terms().stream().filter(TermShape::hasGroups).toList();
  }
}
