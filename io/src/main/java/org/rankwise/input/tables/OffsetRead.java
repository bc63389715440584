package org.rankwise.input.tables;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.rankwise.core.check.Wording;
import org.rankwise.core.draws.Names;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.input.formats.Grid.Column;
import org.rankwise.input.formats.Remarks;

/** An offset in the order of the responses: one column for all of them, or one for each. */
public record OffsetRead(Table table, Notes notes) {

  /**
   * Reads a value for each row, a matrix or, beside long data, a list of cells. It is matched to
   * the responses by name, or by position where either lacks names.
   *
   * @param margins which of their names the responses' own file gave
   */
  public static OffsetRead read(
      DataFile file, List<String> rows, List<String> columns, Margins margins, boolean isLong) {
    MatrixRead data = eitherForm(file, margins.rowNames() ? rows : List.of(), isLong);
    Table given = data.table();
    Remarks remarks = new Remarks(file.toString());
    if (isLong && !data.margins().rowNames()) {
      throw remarks.refusal(
          "the rows of a long file have no order to pair by. Put their ids in a first column.");
    }
    boolean byRow = given.columns() == 1;
    int[] from =
        new Side("row", remarks)
            .places(rows, margins.rowNames(), given.rowNames(), data.margins().rowNames());
    int[] across =
        byRow
            ? new int[1]
            : new Side("column", remarks)
                .places(columns, margins.header(), given.columnNames(), data.margins().header());
    Triples.requireRoom(remarks, 0, (double) from.length * across.length);
    TableBuilder ordered = Table.builder(rows, byRow ? given.columnNames() : columns);
    for (int i = 0; i < from.length; i++) {
      for (int j = 0; j < across.length; j++) {
        double value = given.get(from[i], across[j]);
        if (Double.isNaN(value)) {
          throw remarks.refusal(
              "the offset of row %s%s is missing. Fill it in: a missing response needs one too, to be predicted.%s"
                  .formatted(
                      Wording.quoted(rows.get(i)),
                      byRow ? "" : ", column " + Wording.quoted(columns.get(j)),
                      isLong && !byRow
                          ? " If a long file leaves out zeros, give --unlisted offset=zero."
                          : ""));
        }
        ordered.add(i, j, value);
      }
    }
    remarks.note("an offset for each " + (byRow ? "row." : "cell."));
    return new OffsetRead(ordered.build(), data.notes().and(Notes.of(remarks)));
  }

  private static MatrixRead eitherForm(DataFile file, List<String> rows, boolean isLong) {
    Set<String> known = Set.copyOf(rows);
    boolean wide = file.hasColumns("2");
    try {
      return file.matrix(
          column -> wide && holdsOnly(column, known) ? Optional.of(true) : Optional.empty());
    } catch (BadInputException notMatrix) {
      // A list of cells repeats its row ids, which no matrix does.
      if (isLong && file.hasColumns("3") && !file.hasColumns("4")) {
        return file.triples();
      }
      throw notMatrix;
    }
  }

  private static boolean holdsOnly(Column column, Set<String> ids) {
    return column.sample().distinctShare() == 1 && ids.containsAll(column.sample().values());
  }

  /** The rows, or the columns. */
  private record Side(String noun, Remarks remarks) {
    int[] places(
        List<String> wanted, boolean wantedAreNamed, List<String> given, boolean givenAreNamed) {
      Names names = new Names(given);
      List<String> lacking = names.lacking(wanted);
      if (givenAreNamed && lacking.isEmpty()) {
        return wanted.stream().mapToInt(names::positionOf).toArray();
      }
      if (givenAreNamed && wantedAreNamed) {
        throw remarks.refusal(
            "there is no %s named %s. Use the names of the responses%s."
                .formatted(
                    noun,
                    Wording.quoted(lacking.get(0)),
                    noun.equals("row")
                        ? ""
                        : ", or choose one column for them all with --keep offset=COLUMN"));
      }
      if (wanted.size() != given.size()) {
        throw remarks.refusal(
            "there are %s, but %d are needed. Without names on both sides they pair by position: name them, or give one for each."
                .formatted(Wording.counted(given.size(), noun), wanted.size()));
      }
      remarks.note("the " + noun + "s were paired with the responses' by position.");
      return IntStream.range(0, wanted.size()).toArray();
    }
  }
}
