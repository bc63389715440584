package org.rankwise.cli.complete;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.rankwise.cli.fitting.FitJob;
import org.rankwise.cli.options.InputOptions;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.input.tables.DataFile;
import org.rankwise.input.tables.MatrixRead;
import org.rankwise.input.tables.PredictorsRead;

/** Reads files that describe the responses' cells, rows or columns, and matches them by name. */
record CompanionFiles(Table y, boolean isLong, InputOptions input, FitJob job) {

  /**
   * Returns a value for each observed cell, from a matrix or from lines of row, column and value.
   */
  Table cells(Path path, String role) {
    DataFile file = input.file(path, role);
    List<Supplier<MatrixRead>> forms =
        isLong ? List.of(file::triples, file::matrix) : List.of(file::matrix, file::triples);
    List<BadInputException> refusals = new ArrayList<>();
    boolean anyRead = false;
    for (Supplier<MatrixRead> form : forms) {
      boolean wasRead = false;
      try {
        MatrixRead data = form.get();
        wasRead = true;
        Table matched = matched(data, path);
        job.note(data.notes());
        return matched;
      } catch (BadInputException refusal) {
        // A form that could be read knows better what is wrong.
        refusals.add(wasRead && !anyRead ? 0 : refusals.size(), refusal);
        anyRead |= wasRead;
      }
    }
    throw refusals.get(0);
  }

  /** Reads a table in the responses' own form. */
  Table likeResponses(Path path, String role) {
    MatrixRead data = isLong ? input.file(path, role).triples() : input.file(path, role).matrix();
    job.note(data.notes());
    return data.table();
  }

  /** Returns the features of these ids, in their order. */
  Table features(Path path, String role, List<String> ids) {
    PredictorsRead data = input.file(path, role).predictors();
    job.note(data.notes());
    Table given = data.table();
    int[] rows = positions(ids, given.rowNames(), data.margins().rowNames(), path, "line");
    TableBuilder ordered = Table.builder(ids, given.columnNames());
    for (int i = 0; i < rows.length; i++) {
      for (int k = 0; k < given.columns(); k++) {
        ordered.add(i, k, given.get(rows[i], k));
      }
    }
    return ordered.build();
  }

  private Table matched(MatrixRead data, Path path) {
    Table given = data.table();
    int[] rows = positions(y.rowNames(), given.rowNames(), data.margins().rowNames(), path, "row");
    int[] columns =
        positions(y.columnNames(), given.columnNames(), data.margins().header(), path, "column");
    TableBuilder atCells = y.blank().allowRepeats();
    y.forEach((i, j, value) -> atCells.add(i, j, given.get(rows[i], columns[j])));
    return atCells.build();
  }

  /** A file without names pairs by position, but only with a matrix of the same size. */
  private int[] positions(
      List<String> wanted, List<String> given, boolean named, Path path, String noun) {
    Map<String, Integer> index = new HashMap<>();
    given.forEach(name -> index.put(name, index.size()));
    if (!named && !isLong) {
      if (wanted.size() != given.size()) {
        throw new BadInputException(
            "%s has %d unnamed %ss, but %d are needed. Name them, or give one for each."
                .formatted(path, given.size(), noun, wanted.size()));
      }
      if (!index.keySet().containsAll(wanted)) {
        return IntStream.range(0, wanted.size()).toArray();
      }
    }
    return wanted.stream()
        .mapToInt(
            name -> {
              Integer at = index.get(name);
              if (at == null) {
                throw new BadInputException(
                    "%s has no %s named '%s'. Use the names of the responses."
                        .formatted(path, noun, name));
              }
              return at;
            })
        .toArray();
  }
}
