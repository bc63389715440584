package org.rankwise.reading;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringTokenizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rankwise.check.Wording;
import org.rankwise.data.Table;
import org.rankwise.grid.ColumnSample;
import org.rankwise.grid.Encodings;
import org.rankwise.grid.Numbers;
import org.rankwise.grid.ReadOptions;
import org.rankwise.grid.Remarks;
import org.rankwise.grid.Source;

/** Reads MatrixMarket files of real, integer or pattern matrices, as arrays or as coordinates. */
final class MatrixMarket implements CellStream {
  private static final Pattern BANNER =
      Pattern.compile(
          "%%?matrixmarket matrix (coordinate|array) (real|double|integer|pattern) (general|symmetric|skew-symmetric)");

  private final Source source;
  private final ReadOptions options;
  private final Remarks remarks;
  private final Numbers numbers;
  private boolean coordinates;
  private boolean pattern;
  // The factor that gives an entry's mirror image: 1, -1, or 0 where it has none.
  private int mirror;
  private int rows;
  private int columns;
  private long entries;
  private long lineNumber;

  private MatrixMarket(Source source, ReadOptions options, Remarks remarks) {
    this.source = source;
    this.options = options;
    this.remarks = remarks;
    numbers = new Numbers('.', false, options.missing);
  }

  static MatrixRead read(Source source, ReadOptions options, Remarks remarks) throws IOException {
    boolean layout =
        options.separator != null
            || options.decimal != null
            || options.sheet != null
            || options.skip > 0;
    boolean labels =
        Boolean.TRUE.equals(options.header)
            || Boolean.TRUE.equals(options.rowNames)
            || options.rowNameColumn != null;
    remarks.refuseIf(layout, "--separator, --decimal, --sheet or --skip", "MatrixMarket");
    remarks.refuseIf(
        labels || !options.ignored.isEmpty() || !options.categorical.isEmpty(),
        "an option about names",
        "MatrixMarket");
    return new MatrixMarket(source, options, remarks).read();
  }

  private MatrixRead read() throws IOException {
    try (BufferedReader text = Encodings.open(source, options)) {
      readHead(text);
    }
    if (coordinates && options.unlistedAreZero == null && entries < arrayEntries()) {
      throw remarks.refusal(
          "the file does not say whether the cells that it leaves out are missing or zero. Give --unlisted missing or --unlisted zero.");
    }
    double cells =
        Boolean.TRUE.equals(options.unlistedAreZero) ? (double) rows * columns : (double) entries;
    Triples.requireRoom(remarks, (double) rows + columns, cells);
    Table table = toTable(Frame.numbered(rows), Frame.numbered(columns), options, remarks);
    remarks.note(
        "MatrixMarket, "
            + rows
            + " x "
            + columns
            + " with "
            + Wording.counted(table.observations(), "value")
            + ".");
    return new MatrixRead(table, new Margins(false, false, ""), Notes.of(remarks));
  }

  @Override
  public void forEach(Visitor visitor) throws IOException {
    try (BufferedReader text = Encodings.open(source, options)) {
      readHead(text);
      int row = firstRow(0) - 1;
      int column = 0;
      for (long entry = 0; entry < entries; entry++) {
        List<String> fields =
            next(
                text,
                coordinates ? (pattern ? 2 : 3) : 1,
                "entry " + (entry + 1) + " of " + entries);
        if (coordinates) {
          row = (int) whole(fields.get(0), 1, rows, "row") - 1;
          column = (int) whole(fields.get(1), 1, columns, "column") - 1;
        } else if (++row == rows) {
          row = firstRow(++column);
        }
        double value = pattern ? 1 : value(fields.get(fields.size() - 1));
        if (mirror < 0 && row == column) {
          throw remarks.refusal(lineNumber, "a skew-symmetric matrix lists no diagonal entry.");
        }
        visitor.visit(lineNumber, row, column, value);
        if (mirror != 0 && row != column) {
          visitor.visit(lineNumber, column, row, mirror * value);
        }
      }
      if (!fields(text).isEmpty()) {
        throw remarks.refusal(
            lineNumber,
            "there are more entries than the " + entries + " that the size line promises.");
      }
      for (int diagonal = 0; mirror < 0 && diagonal < rows; diagonal++) {
        visitor.visit(lineNumber, diagonal, diagonal, 0);
      }
    }
  }

  private void readHead(BufferedReader text) throws IOException {
    lineNumber = 1;
    String first = Objects.requireNonNullElse(text.readLine(), "");
    Matcher banner = BANNER.matcher(first.strip().replaceAll("\\s+", " ").toLowerCase(Locale.ROOT));
    if (!banner.matches()
        || (banner.group(1).equals("array") && banner.group(2).equals("pattern"))) {
      throw remarks.refusal(
          1,
          Wording.quoted(first)
              + " does not declare a real, integer or pattern matrix that is general, symmetric or skew-symmetric.");
    }
    coordinates = banner.group(1).equals("coordinate");
    pattern = banner.group(2).equals("pattern");
    mirror = List.of("skew-symmetric", "general", "symmetric").indexOf(banner.group(3)) - 1;
    List<String> size = next(text, coordinates ? 3 : 2, "the size line");
    rows = (int) whole(size.get(0), 1, Integer.MAX_VALUE, "number of rows");
    columns = (int) whole(size.get(1), 1, Integer.MAX_VALUE, "number of columns");
    if (mirror != 0 && rows != columns) {
      throw remarks.refusal(lineNumber, "a symmetric matrix must be square.");
    }
    entries =
        coordinates
            ? whole(size.get(2), 0, Integer.MAX_VALUE, "number of entries")
            : arrayEntries();
  }

  private long arrayEntries() {
    return mirror == 0 ? (long) rows * columns : rows * ((long) rows + mirror) / 2;
  }

  /** An array is listed by columns, and a symmetric one from the diagonal down. */
  private int firstRow(int column) {
    return mirror == 0 ? 0 : column + (mirror < 0 ? 1 : 0);
  }

  private List<String> next(BufferedReader text, int count, String what) throws IOException {
    List<String> fields = fields(text);
    if (fields.isEmpty()) {
      throw remarks.refusal("the file ends before " + what + ". It may have been cut short.");
    }
    if (fields.size() != count) {
      throw remarks.refusal(
          lineNumber,
          what + " needs " + Wording.counted(count, "field") + " but has " + fields.size() + ".");
    }
    return fields;
  }

  /** Returns the fields of the next line that is no comment, or none at the end. */
  private List<String> fields(BufferedReader text) throws IOException {
    List<String> fields = new ArrayList<>();
    while (fields.isEmpty()) {
      String line = text.readLine();
      if (line == null) {
        break;
      }
      lineNumber++;
      StringTokenizer words = new StringTokenizer(line.startsWith("%") ? "" : line);
      while (words.hasMoreTokens()) {
        fields.add(words.nextToken());
      }
    }
    return fields;
  }

  private long whole(String text, long least, long most, String what) {
    long value = text.length() < 12 && ColumnSample.isWhole(text) ? Long.parseLong(text) : -1;
    if (value < least || value > most) {
      throw remarks.refusal(
          lineNumber,
          "the "
              + what
              + " must be from "
              + least
              + " to "
              + most
              + ", but is "
              + Wording.quoted(text)
              + ".");
    }
    return value;
  }

  private double value(String text) {
    double value = numbers.parse(text);
    if (numbers.isMissing(text) || numbers.isMissing(value)) {
      return Double.NaN;
    }
    if (!Double.isFinite(value)) {
      throw remarks.refusal(
          lineNumber,
          Wording.quoted(text)
              + " is not a finite number. Correct it, or mark it as missing with NaN.");
    }
    return value;
  }
}
