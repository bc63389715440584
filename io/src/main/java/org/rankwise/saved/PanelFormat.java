package org.rankwise.saved;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.Outcome;
import org.rankwise.data.Table;
import org.rankwise.fit.Summary;
import org.rankwise.output.text.Json;
import org.rankwise.panel.PanelFit.Cell;
import org.rankwise.panel.PanelFit.Effect;

/** The manifest's key "panel" and the entries under panel/, as docs/saved-fits.md has them. */
final class PanelFormat {
  private static final String PANEL = "panel";
  private static final String UNTREATED_DRAWS = "panel/untreated_draws";
  private static final String AVERAGE_DRAWS = "panel/average_draws";
  private static final int EFFECT_NUMBERS = 5;
  private static final int CELL_NUMBERS = 6;

  private PanelFormat() {}

  /** Tells whether a file holds a panel's effects and no model that could predict. */
  static boolean standsAlone(Fields manifest) {
    return manifest.has(PANEL) && !manifest.has("draws");
  }

  /** Writes the effects, beside the completion of the untreated outcomes if there is one. */
  static void write(PanelContent content, FitFormat.@Nullable Content completion, OutputStream out)
      throws IOException {
    ArchiveWriter archive = new ArchiveWriter(out);
    Map<String, Object> manifest =
        completion == null
            ? withoutModel(archive)
            : FitFormat.describe(completion, KeptDraws.of(completion.fit()), archive);
    Outcome outcome = content.outcome();
    Map<String, Object> panel =
        Json.object(
            "method", outcome.method(),
            "converged", outcome.converged(),
            "seconds", outcome.seconds(),
            "warnings", outcome.warnings(),
            "rank", content.rank(),
            "slopes", List.copyOf(content.slopes().keySet()),
            "path_units", content.paths().stream().map(Cell::unit).toList(),
            "path_periods", content.paths().stream().map(Cell::period).toList());
    writeLines(
        "averages",
        Stream.concat(Stream.of(content.att()), content.slopes().values().stream())
            .map(average -> line(average)),
        archive);
    writeEffects("by_unit", content.byUnit(), panel, archive);
    writeEffects("by_period", content.byPeriod(), panel, archive);
    writeEffects("by_event_time", content.byEventTime(), panel, archive);
    writeLines(
        "paths",
        content.paths().stream()
            .map(
                cell ->
                    line(
                        cell.untreated(),
                        cell.time(),
                        cell.eventTime(),
                        cell.treated() ? 1 : 0,
                        cell.observed())),
        archive);
    PanelContent.Draws draws = content.draws();
    if (draws != null) {
      panel.put(
          "draws",
          Json.object(
              "untreated", draws.untreated().numRows, "averages", draws.averages().numRows));
      archive.matrices(UNTREATED_DRAWS, List.of(draws.untreated()), false);
      archive.matrices(AVERAGE_DRAWS, List.of(draws.averages()), false);
    }
    manifest.put(PANEL, panel);
    FitFormat.finish(manifest, archive);
  }

  static PanelContent read(ArchiveReader archive) throws IOException {
    Fields manifest = FitFormat.manifest(archive);
    if (!manifest.has(PANEL)) {
      throw new Unusable("it holds a table model and no panel's effects. Open it as a SavedFit.");
    }
    Fields panel = manifest.object(PANEL);
    List<String> names = panel.texts("slopes");
    double[][] averages = readLines("averages", 1 + names.size(), 2, archive);
    Map<String, Summary> slopes = new LinkedHashMap<>();
    IntStream.range(0, names.size())
        .forEach(k -> slopes.put(names.get(k), summary(averages[k + 1])));
    List<Cell> paths = readPaths(panel, archive);
    return new PanelContent(
        new Outcome(
            panel.text("method"),
            panel.flag("converged"),
            panel.number("seconds"),
            panel.texts("warnings")),
        panel.count("rank"),
        summary(averages[0]),
        slopes,
        readEffects("by_unit", panel, archive),
        readEffects("by_period", panel, archive),
        readEffects("by_event_time", panel, archive),
        paths,
        panel.has("draws")
            ? readDraws(panel.object("draws"), paths, averages.length, archive)
            : null);
  }

  /** A reader that knows no panels gets as far as this likelihood, and refuses it by name. */
  private static Map<String, Object> withoutModel(ArchiveWriter archive) throws IOException {
    Map<String, Object> manifest = FitFormat.header();
    manifest.put(
        "model",
        Json.object(
            "likelihood",
                Json.object(
                    "family",
                    PANEL,
                    "parameters",
                    Map.of(),
                    "noise",
                    Json.object("sharing", "table")),
            "responses", TableFormat.write(Table.of(new DMatrixRMaj(1, 1)), "responses", archive)));
    return manifest;
  }

  private static void writeEffects(
      String name, List<Effect> effects, Map<String, Object> panel, ArchiveWriter archive)
      throws IOException {
    panel.put(name, effects.stream().map(Effect::label).toList());
    writeLines(
        name,
        effects.stream()
            .map(effect -> line(effect.effect(), effect.time(), effect.cells(), effect.observed())),
        archive);
  }

  private static List<Effect> readEffects(String name, Fields panel, ArchiveReader archive)
      throws IOException {
    List<String> labels = panel.texts(name);
    double[][] lines = readLines(name, labels.size(), EFFECT_NUMBERS, archive);
    return IntStream.range(0, lines.length)
        .mapToObj(
            n ->
                new Effect(
                    labels.get(n), lines[n][2], (int) lines[n][3], lines[n][4], summary(lines[n])))
        .toList();
  }

  private static List<Cell> readPaths(Fields panel, ArchiveReader archive) throws IOException {
    List<String> units = panel.texts("path_units");
    List<String> periods = panel.texts("path_periods");
    if (units.size() != periods.size()) {
      throw Unusable.damaged("the paths' units and periods do not pair up");
    }
    double[][] lines = readLines("paths", units.size(), CELL_NUMBERS, archive);
    return IntStream.range(0, lines.length)
        .mapToObj(
            n ->
                new Cell(
                    units.get(n),
                    periods.get(n),
                    lines[n][2],
                    lines[n][3],
                    lines[n][4] == 1,
                    lines[n][5],
                    summary(lines[n])))
        .toList();
  }

  private static PanelContent.Draws readDraws(
      Fields counts, List<Cell> paths, int averages, ArchiveReader archive) throws IOException {
    int cells = PanelContent.identified(paths).size();
    if (cells == 0 || counts.count("untreated") == 0 || counts.count("averages") == 0) {
      throw Unusable.damaged("the panel has no draws");
    }
    return new PanelContent.Draws(
        archive.matrix(UNTREATED_DRAWS, counts.count("untreated"), cells),
        archive.matrix(AVERAGE_DRAWS, counts.count("averages"), averages));
  }

  private static DoubleStream line(Summary summary, double... more) {
    return DoubleStream.concat(
        DoubleStream.of(summary.estimate(), summary.sd()), Arrays.stream(more));
  }

  private static Summary summary(double[] line) {
    return new Summary(line[0], line[1], Double.NaN, Double.NaN);
  }

  private static void writeLines(String name, Stream<DoubleStream> lines, ArchiveWriter archive)
      throws IOException {
    archive.reals(PANEL + "/" + name, lines.flatMapToDouble(line -> line).toArray());
  }

  /** Unlike other entries, these may hold NaN. */
  private static double[][] readLines(String name, int count, int width, ArchiveReader archive)
      throws IOException {
    ByteBuffer buffer = archive.reals(PANEL + "/" + name, false).buffer();
    if (buffer.remaining() != (long) Double.BYTES * count * width) {
      throw Unusable.damaged(
          "panel/" + name + " does not have the length that the manifest implies");
    }
    double[][] lines = new double[count][width];
    DoubleBuffer numbers = buffer.asDoubleBuffer();
    for (double[] line : lines) {
      numbers.get(line);
    }
    return lines;
  }
}
