package org.rankwise.input.tables;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.core.check.Wording;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.input.formats.ColumnSample;
import org.rankwise.input.formats.Grid;
import org.rankwise.input.formats.Grid.Column;
import org.rankwise.input.formats.Ids;
import org.rankwise.input.formats.Line;
import org.rankwise.input.formats.Numbers;
import org.rankwise.input.formats.Remarks;
import org.rankwise.input.tables.Encoding.Variable;

/** Reads predictors, by default without holes, and turns text columns into indicators. */
final class PredictorReader {
  private static final int FEW_LEVELS = 5;

  /** "None" and the like are holes among numbers, but fair names for a category. */
  private static final Set<String> FAIR_LEVELS = Set.of("none", "missing");

  private final Grid grid;
  private final Remarks remarks;
  private final Frame frame;

  PredictorReader(Grid grid, Function<Column, Optional<Boolean>> knownIds) {
    this.grid = grid;
    remarks = grid.remarks();
    remarks.refuseIf(
        grid.options().unlistedAreZero != null, "--unlisted", "a matrix that lists every cell");
    frame = new Frame(grid, knownIds, true);
  }

  /** Finds the encoding from the file itself. */
  PredictorsRead read() throws IOException {
    List<String> names = frame.columnNames();
    List<Column> declared = grid.options().categorical.stream().map(grid::column).toList();
    Map<Integer, Set<String>> levels = new HashMap<>();
    for (Column column : frame.columns()) {
      if (declared.contains(column)
          || !(column.sample().isNumeric() || column.sample().values().isEmpty())) {
        levels.put(column.field(), new TreeSet<>());
      }
    }
    int[] rows = {0};
    if (!levels.isEmpty()) {
      List<Column> texts =
          frame.columns().stream().filter(column -> levels.containsKey(column.field())).toList();
      grid.forEach(
          line -> {
            rows[0]++;
            texts.forEach(
                column ->
                    Objects.requireNonNull(levels.get(column.field())).add(level(line, column)));
          });
    }
    List<Variable> variables = new ArrayList<>();
    boolean baseline = grid.options().baseline;
    for (int c = 0; c < names.size(); c++) {
      Column column = frame.columns().get(c);
      List<String> found = List.copyOf(levels.getOrDefault(column.field(), Set.of()));
      if (!declared.contains(column) && found.size() > Math.max(FEW_LEVELS, rows[0] / 2)) {
        throw remarks.refusal(
            "column "
                + Wording.quoted(column.label())
                + " has "
                + found.size()
                + " different texts in "
                + rows[0]
                + " rows, such as "
                + Wording.quoted(found.get(0))
                + ". Make them numbers, or name the column under --categorical, --ignore or --row-names.");
      }
      variables.add(new Variable(names.get(c), found, baseline && found.size() > 1));
      // One full set of indicators does the intercept's work.
      baseline |= !found.isEmpty();
    }
    variables.stream().filter(variable -> !variable.levels().isEmpty()).forEach(this::describe);
    return encode(new Encoding(variables), frame.columns());
  }

  /** Applies an earlier encoding, matching columns by name. */
  PredictorsRead read(Encoding encoding) throws IOException {
    List<String> names = frame.columnNames();
    Map<String, Column> unused = new LinkedHashMap<>();
    IntStream.range(0, names.size())
        .forEach(c -> unused.put(Ids.canonical(names.get(c)), frame.columns().get(c)));
    List<Column> columns = new ArrayList<>();
    List<String> absent = new ArrayList<>();
    for (Variable variable : encoding.variables()) {
      Column column = unused.remove(Ids.canonical(variable.name()));
      if (column == null) {
        absent.add(variable.name());
      } else {
        columns.add(column);
      }
    }
    if (!absent.isEmpty()) {
      throw remarks.refusal(
          "the fit needs columns that are absent: "
              + Wording.listed(absent)
              + ". Add them under these names.");
    }
    if (!unused.isEmpty()) {
      if (!grid.hasHeader()) {
        throw remarks.refusal(
            "there are "
                + names.size()
                + " unnamed columns but the fit has "
                + columns.size()
                + ". Give --row-names yes, or leave some out with --ignore.");
      }
      remarks.note("the fit does not use " + Wording.listed(List.copyOf(unused.keySet())) + ".");
    }
    return encode(encoding, columns);
  }

  private PredictorsRead encode(Encoding encoding, List<Column> columns) throws IOException {
    List<Column> groups = frame.groups();
    List<Ids> labels = groups.stream().map(column -> new Ids()).toList();
    List<String> names =
        Stream.concat(
                encoding.predictorNames().stream(),
                groups.stream().map(column -> GroupColumns.heading(column.label())))
            .toList();
    if (Set.copyOf(names).size() < names.size() || names.contains("(Intercept)")) {
      throw remarks.refusal(
          "a column has the name of an indicator or of the '(Intercept)'. Rename it, or leave it out with --ignore.");
    }
    Triples cells = new Triples(remarks);
    List<String> rowNames =
        frame.readRows(
            (row, line) -> {
              int next = 0;
              for (int c = 0; c < columns.size(); c++) {
                Variable variable = encoding.variables().get(c);
                if (variable.levels().isEmpty()) {
                  cells.add(row, next++, number(line, columns.get(c)));
                  continue;
                }
                int level = levelIndex(line, columns.get(c), variable);
                for (int other = variable.baseline() ? 1 : 0;
                    other < variable.levels().size();
                    other++) {
                  cells.add(row, next++, other == level ? 1 : 0);
                }
              }
              for (int g = 0; g < groups.size(); g++) {
                cells.add(row, next++, group(line, groups.get(g), labels.get(g)));
              }
            });
    Table table = cells.named(rowNames, names).build();
    frame.describe(table);
    GroupColumns found =
        new GroupColumns(
            groups.stream().map(Column::label).toList(),
            labels.stream().map(ids -> List.copyOf(ids.names())).toList());
    for (int g = 0; g < groups.size(); g++) {
      remarks.note(
          "column %s has %s."
              .formatted(
                  Wording.quoted(found.names().get(g)),
                  Wording.counted(found.labels().get(g).size(), "group")));
      LookAlikes.warn(found.labels().get(g), found.names().get(g), remarks);
    }
    return new PredictorsRead(table, encoding, frame.margins(), Notes.of(remarks), found);
  }

  private int group(Line line, Column column, Ids labels) {
    if (isHole(line, column)) {
      throw grid.refusal(
          line,
          column,
          "the group's label is missing. Fill it in, with a new label if the row is a group of its own, or delete the row.");
    }
    return grid.id(line, column, labels);
  }

  private void describe(Variable variable) {
    remarks.note(
        "text column "
            + Wording.quoted(variable.name())
            + " became the indicators "
            + Wording.listed(variable.predictorNames())
            + (variable.baseline()
                ? ", against the baseline " + Wording.quoted(variable.levels().get(0))
                : "")
            + ".");
    LookAlikes.warn(variable.levels(), variable.name(), remarks);
  }

  private double number(Line line, Column column) {
    String text = line.text(column.field());
    double value;
    try {
      value = grid.number(line, column);
    } catch (BadInputException stray) {
      if (ColumnSample.isWord(text)
          && !Numbers.isCensored(text)
          && Double.isNaN(grid.numbers(column).parse(text))) {
        throw grid.refusal(
            line,
            column,
            Wording.quoted(text)
                + " is not a number, in a column of numbers. Correct it, or name the column under --categorical.");
      }
      throw stray;
    }
    if (Double.isNaN(value) && !grid.options().predictorHoles) {
      throw missing(line, column);
    }
    return value;
  }

  private int levelIndex(Line line, Column column, Variable variable) {
    String level = level(line, column);
    int index = variable.levels().indexOf(level);
    if (index < 0) {
      throw grid.refusal(
          line,
          column,
          "the fit never saw the category "
              + Wording.quoted(level)
              + ". Use one of "
              + Wording.listed(variable.levels())
              + ".");
    }
    return index;
  }

  private String level(Line line, Column column) {
    if (isHole(line, column)) {
      throw missing(line, column);
    }
    return Ids.canonical(line.name(column.field()));
  }

  private boolean isHole(Line line, Column column) {
    String text = line.name(column.field());
    boolean fair =
        FAIR_LEVELS.contains(text.toLowerCase(Locale.ROOT))
            && !grid.numbers(column).isDeclaredMissing(text);
    return grid.numbers(column).isMissing(text) && !fair;
  }

  private BadInputException missing(Line line, Column column) {
    return grid.refusal(
        line,
        column,
        "the predictor is missing. Only responses may be: fill it in, delete the row, or leave the column out with --ignore. A fit by --method coss, without --compare, allows missing numbers.");
  }
}
