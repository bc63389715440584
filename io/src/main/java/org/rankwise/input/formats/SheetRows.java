package org.rankwise.input.formats;

import java.math.BigDecimal;
import java.time.LocalTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.check.Wording;

/** Parses a sheet row by row. A row or a cell without a reference follows the one before it. */
final class SheetRows {
  private static final int WIDEST_MARGIN = 256;

  /** Parsing takes time quadratic in the digits, and no double needs this many. */
  private static final int LONGEST_NUMBER = 1100;

  private final XmlPart xml;
  private final Workbook book;
  private final String sheet;
  private final @Nullable Character decimal;
  private final Remarks remarks;
  private final List<@Nullable String> cells = new ArrayList<>();
  private final List<String> uncalculated = new ArrayList<>();
  private final int tableDepth;
  private int row;
  private int column;
  private int widest;
  private int zeroFormulas;
  private boolean otherFormulas;

  SheetRows(
      XmlPart xml, Workbook book, String sheet, @Nullable Character decimal, Remarks remarks) {
    this.xml = xml;
    this.book = book;
    this.sheet = sheet;
    this.decimal = decimal;
    this.remarks = remarks;
    tableDepth = xml.nextWithin(0, "sheetData") ? xml.depth() : Integer.MAX_VALUE;
    xml.locateBy(this::place);
  }

  /** Fills a line with the next row, or returns false after the last. */
  boolean next(Line line) {
    if (!xml.nextWithin(tableDepth, "row")) {
      return false;
    }
    int previous = row;
    boolean numbered = xml.attribute("r") != null;
    row = xml.attribute("r", previous + 1);
    column = -1;
    cells.clear();
    uncalculated.clear();
    long characters = 0;
    int rowDepth = xml.depth();
    while (xml.nextWithin(rowDepth, "c")) {
      locateCell(numbered);
      String text = cell();
      characters += text.length();
      require(
          characters <= Limits.SHEET_ROW_CHARACTERS, "a row may have at most 4,000,000 characters");
      put(text);
    }
    require(row <= Limits.SHEET_ROWS, "a sheet may have at most 16,777,216 rows");
    if (row <= previous) {
      throw xml.damaged("comes after row " + previous);
    }
    line.begin(row);
    cells.forEach(text -> line.add(text == null ? "" : text));
    return true;
  }

  /** Returns the current row's formulas that have no stored value, as its line shows them. */
  List<String> uncalculated() {
    return uncalculated;
  }

  /** Tells whether there were formulas, all with the 0 that some libraries store for any result. */
  boolean formulasLookUncalculated() {
    return book.calculatesOnLoad() && zeroFormulas > 0 && !otherFormulas;
  }

  private void locateCell(boolean rowIsNumbered) {
    String reference = xml.attribute("r", "");
    int at = 0;
    int letters = 0;
    for (; at < reference.length() && !Character.isDigit(reference.charAt(at)); at++) {
      int letter = Character.toUpperCase(reference.charAt(at)) - 'A' + 1;
      if (letter >= 1 && letter <= 26) {
        letters = Math.min(26 * letters + letter, Limits.SHEET_COLUMNS + 1);
      }
    }
    column = letters > 0 ? letters - 1 : column + 1;
    require(column < Limits.SHEET_COLUMNS, "a sheet may have at most 16,384 columns");
    if (!rowIsNumbered && at < reference.length()) {
      row = xml.whole(reference.substring(at));
    }
  }

  private void put(String text) {
    if (!text.isEmpty()) {
      widest = Math.max(widest, column + 1);
    }
    // A lone formatted cell in the sheet's last column must not widen every line.
    boolean near = column < Math.max(widest, cells.size() + WIDEST_MARGIN);
    while (near && cells.size() <= column) {
      cells.add(null);
    }
    if (!text.isEmpty() && cells.set(column, text) != null) {
      throw xml.damaged("is given twice");
    }
  }

  private String cell() {
    String type = xml.attribute("t", "n");
    int style = xml.attribute("s", 0);
    String stored = null;
    String inline = null;
    String formula = null;
    int cellDepth = xml.depth();
    while (xml.nextWithin(cellDepth)) {
      if (xml.is("v")) {
        stored = xml.text();
      } else if (xml.is("is")) {
        inline = xml.richText();
      } else if (xml.is("f")) {
        formula = xml.text();
      }
    }
    if (inline != null) {
      return inline;
    }
    if (stored != null && (type.equals("str") || type.equals("inlineStr"))) {
      return XmlPart.unescaped(stored);
    }
    String value = Objects.requireNonNullElse(stored, "").strip();
    if (formula != null && value.isEmpty()) {
      // As text it is refused, where as a blank it would pass for a hole.
      String shown = "=" + formula.strip();
      uncalculated.add(shown);
      return shown;
    }
    if (formula != null) {
      zeroFormulas += value.equals("0") ? 1 : 0;
      otherFormulas |= !value.equals("0");
    }
    return value.isEmpty() ? "" : typed(type, value, style);
  }

  private String typed(String type, String value, int style) {
    return switch (type) {
      case "s" -> shared(xml.whole(value));
      case "b" -> XmlPart.isTrue(value) ? "TRUE" : "FALSE";
      case "d" -> isoTime(value);
      case "n" -> number(value, book.showsDate(style));
      default -> value;
    };
  }

  private String shared(int index) {
    if (index >= book.sharedStrings().size()) {
      throw xml.damaged("refers to a shared string that is not there");
    }
    return book.sharedStrings().get(index);
  }

  /** A time of day is the fraction of a day, as it is in a cell that stores a number. */
  private String isoTime(String value) {
    if (value.indexOf(':') < 0 || value.indexOf(':') > 3) {
      return Dates.parse(value, false)
          .map(time -> Dates.label(time.plusNanos(500_000_000).withNano(0)))
          .orElse(value);
    }
    try {
      LocalTime clock = LocalTime.parse(value.replaceAll("^T|Z$", ""));
      return number(Double.toString(clock.toNanoOfDay() / 86_400e9), false);
    } catch (DateTimeParseException notAClock) {
      return value;
    }
  }

  /** What is no number, such as NaN or INF, is left for the table's reader to judge. */
  private String number(String value, boolean showsDate) {
    if (value.length() > LONGEST_NUMBER) {
      return value;
    }
    try {
      BigDecimal number = new BigDecimal(value).stripTrailingZeros();
      return showsDate
          ? DateFormats.time(number.doubleValue(), book.countsFrom1904())
              .map(Dates::label)
              .orElseGet(() -> digits(number))
          : digits(number);
    } catch (NumberFormatException | ArithmeticException notANumber) {
      return value;
    }
  }

  private String digits(BigDecimal number) {
    String text =
        Math.abs((long) number.scale()) <= 20 ? number.toPlainString() : number.toString();
    return decimal == null ? text : text.replace('.', decimal);
  }

  private void require(boolean withinLimit, String limit) {
    if (!withinLimit) {
      throw remarks.refusal(row, limit + ". Save the sheet as CSV.");
    }
  }

  private String place() {
    StringBuilder letters = new StringBuilder();
    for (int rest = column + 1; rest > 0; rest = (rest - 1) / 26) {
      letters.insert(0, (char) ('A' + (rest - 1) % 26));
    }
    return (letters.isEmpty() ? "row " : "cell " + letters) + row + " of " + Wording.quoted(sheet);
  }
}
