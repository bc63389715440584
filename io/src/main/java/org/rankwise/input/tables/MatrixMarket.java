package org.rankwise.input.tables;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.StringTokenizer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rankwise.core.check.Wording;
import org.rankwise.data.Table;
import org.rankwise.input.formats.ColumnSample;
import org.rankwise.input.formats.Numbers;
import org.rankwise.input.formats.ReadOptions;
import org.rankwise.input.formats.Remarks;
import org.rankwise.input.formats.Source;

/** Reads MatrixMarket files of real-valued matrices, as arrays or as coordinates. */
final class MatrixMarket implements CellStream {
  private static final Pattern BANNER =
      Pattern.compile(
          "%%?matrixmarket matrix (coordinate|array) (real|double|(?:unsigned-)?integer|complex|pattern) (general|symmetric|skew-symmetric|hermitian)");

  /** R's Matrix package writes NA and infinities as this number. */
  private static final double R_NOT_FINITE = 1e308;

  private final Source source;
  private final ReadOptions options;
  private final Remarks remarks;
  private final Numbers numbers;
  private boolean coordinates;
  // The fields that give an entry's value: none in a pattern, and two for a complex number.
  private int valueFields;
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
    remarks.refuseIf(layout, "--separator, --decimal, --sheet or --skip", "MatrixMarket");
    remarks.refuseIf(
        !options.ignored.isEmpty() || !options.categorical.isEmpty(),
        "an option about names",
        "MatrixMarket");
    return new MatrixMarket(source, options, remarks).read();
  }

  private MatrixRead read() throws IOException {
    try (MarketLines text = new MarketLines(source, options, remarks)) {
      readHead(text);
    }
    if (coordinates && options.unlistedAreZero == null && entries < arrayEntries()) {
      throw remarks.refusal(
          "the file does not say whether the cells that it leaves out are missing or zero. Give --unlisted missing or --unlisted zero.");
    }
    double cells =
        Boolean.TRUE.equals(options.unlistedAreZero) ? (double) rows * columns : (double) entries;
    Triples.requireRoom(remarks, (double) rows + columns, cells);
    TenXFiles.Names names = new TenXFiles(source.file(), options, remarks).names(rows, columns);
    Table table = toTable(names.rows(), names.columns(), options, remarks);
    remarks.note(
        "MatrixMarket, "
            + rows
            + " x "
            + columns
            + " with "
            + Wording.counted(table.observations(), "value")
            + ".");
    return new MatrixRead(table, names.margins(), Notes.of(remarks), Optional.empty());
  }

  @Override
  public void forEach(Visitor visitor) throws IOException {
    try (MarketLines text = new MarketLines(source, options, remarks)) {
      readHead(text);
      int row = firstRow(0) - 1;
      int column = 0;
      for (long entry = 0; entry < entries; entry++) {
        long place = entry + 1;
        List<String> fields =
            next(
                text,
                (coordinates ? 2 : 0) + valueFields,
                () -> "entry " + place + " of " + entries);
        if (coordinates) {
          row = (int) whole(fields.get(0), 1, rows, "row") - 1;
          column = (int) whole(fields.get(1), 1, columns, "column") - 1;
        } else if (++row == rows) {
          row = firstRow(++column);
        }
        double value = entryValue(fields);
        if (mirror < 0 && row == column) {
          if (value == 0) {
            continue;
          }
          throw remarks.refusal(
              lineNumber,
              "a skew-symmetric matrix has zeros on its diagonal. Correct the entry or the first line.");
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

  private void readHead(MarketLines text) throws IOException {
    String first = Objects.requireNonNullElse(text.next(false), "");
    Matcher banner = BANNER.matcher(first.strip().replaceAll("\\s+", " ").toLowerCase(Locale.ROOT));
    if (!banner.matches()
        || (banner.group(1).equals("array") && banner.group(2).equals("pattern"))) {
      throw remarks.refusal(
          text.number(),
          Wording.quoted(first)
              + " does not declare a matrix in a known form. Correct it, as in '%%MatrixMarket matrix coordinate real general'.");
    }
    coordinates = banner.group(1).equals("coordinate");
    valueFields =
        switch (banner.group(2)) {
          case "pattern" -> 0;
          case "complex" -> 2;
          default -> 1;
        };
    mirror =
        switch (banner.group(3)) {
          case "skew-symmetric" -> -1;
          case "general" -> 0;
          default -> 1;
        };
    List<String> size = next(text, coordinates ? 3 : 2, () -> "the size line");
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

  private List<String> next(MarketLines text, int count, Supplier<String> what) throws IOException {
    List<String> fields = fields(text);
    if (fields.isEmpty()) {
      throw remarks.refusal("the file ends before " + what.get() + ". It may have been cut short.");
    }
    if (fields.size() != count) {
      throw remarks.refusal(
          lineNumber,
          what.get()
              + " needs "
              + Wording.counted(count, "field")
              + " but has "
              + fields.size()
              + ".");
    }
    return fields;
  }

  /** Returns the fields of the next line that is no comment, or none at the end. */
  private List<String> fields(MarketLines text) throws IOException {
    List<String> fields = new ArrayList<>();
    StringTokenizer words = new StringTokenizer(Objects.requireNonNullElse(text.next(true), ""));
    lineNumber = text.number();
    while (words.hasMoreTokens()) {
      fields.add(words.nextToken());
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

  private double entryValue(List<String> fields) {
    if (valueFields == 0) {
      return 1;
    }
    double real = value(fields.get(fields.size() - valueFields));
    if (valueFields == 2 && !Double.isNaN(real) && parse(fields.get(fields.size() - 1)) != 0) {
      throw remarks.refusal(
          lineNumber,
          "the entry has an imaginary part, but the models are for real numbers. Save the real parts or the moduli.");
    }
    return real;
  }

  /** Fortran writes the exponent of a double with a D. */
  private double parse(String text) {
    return numbers.parse(text.replace('D', 'E').replace('d', 'e'));
  }

  private double value(String text) {
    double value = parse(text);
    if (numbers.isMissing(text) || numbers.isMissing(value)) {
      return Double.NaN;
    }
    if (Math.abs(value) == R_NOT_FINITE) {
      throw remarks.refusal(
          lineNumber,
          Wording.quoted(text)
              + " is how R writes NA or an infinity. If it marks a hole, give --missing="
              + text
              + ".");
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
