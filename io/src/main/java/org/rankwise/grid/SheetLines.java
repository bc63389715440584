package org.rankwise.grid;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.rankwise.check.Wording;
import org.rankwise.data.BadInputException;

/** The rows of one sheet of an xlsx workbook, with numbers as stored and dates as ISO text. */
final class SheetLines implements LineSource {
  private static final int TRIAL_ROWS = 60;
  private static final double LAST_SERIAL_DAY = 2_958_465;
  private static final Pattern FORMAT_LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].");
  private static final Pattern DATE_CODES = Pattern.compile("(?i)[dy]|mmm");

  private final Source source;
  private final ReadOptions options;
  private final Remarks remarks;
  private final Map<String, Boolean> dateFormats = new HashMap<>();
  private final int sheet;

  SheetLines(Source source, ReadOptions options, Remarks remarks) throws IOException {
    remarks.refuseIf(options.separator != null, "--separator", "a workbook");
    remarks.refuseIf(options.encoding != null, "--encoding", "a workbook");
    this.source = source;
    this.options = options;
    this.remarks = remarks;
    try (ReadableWorkbook book = open()) {
      Sheet chosen = choose(book.getSheets().toList());
      remarks.note("reading sheet " + Wording.quoted(chosen.getName()) + ".");
      sheet = chosen.getIndex();
    } catch (BadInputException refusal) {
      throw refusal;
    } catch (IOException | RuntimeException failure) {
      throw damaged(failure);
    }
  }

  @Override
  public Optional<Character> separator() {
    return Optional.empty();
  }

  @Override
  public void scan(Predicate<Line> visitor) throws IOException {
    Line line = new Line();
    try (ReadableWorkbook book = open();
        Stream<Row> stream = book.getSheet(sheet).orElseThrow().openStream()) {
      Iterator<Row> rows = stream.iterator();
      while (fill(line, rows)) {
        if (line.number() > options.skip && !visitor.test(line)) {
          return;
        }
      }
    }
  }

  private boolean fill(Line line, Iterator<Row> rows) {
    try {
      if (!rows.hasNext()) {
        return false;
      }
      Row row = rows.next();
      line.begin(row.getRowNum());
      row.forEach(cell -> line.add(cell == null ? "" : text(cell)));
      return true;
    } catch (RuntimeException failure) {
      throw damaged(failure);
    }
  }

  private ReadableWorkbook open() throws IOException {
    try (InputStream in = source.open()) {
      return new ReadableWorkbook(in, new ReadingOptions(true, false));
    }
  }

  private BadInputException damaged(Exception cause) {
    return new BadInputException(
        remarks.file()
            + ": this is a damaged workbook, or a zip file that is not xlsx. Unpack it, or save it again as xlsx or CSV.",
        cause);
  }

  private Sheet choose(List<Sheet> sheets) throws IOException {
    if (options.sheet != null) {
      return sheets.stream()
          .filter(candidate -> candidate.getName().equalsIgnoreCase(options.sheet))
          .findFirst()
          .orElseThrow(() -> remarks.refusal("--sheet must be one of " + names(sheets) + "."));
    }
    List<Sheet> visible =
        sheets.stream()
            .filter(candidate -> candidate.getVisibility() == SheetVisibility.VISIBLE)
            .toList();
    List<Sheet> tables = new ArrayList<>();
    for (Sheet candidate : visible) {
      if (visible.size() == 1 || holdsNumbers(candidate)) {
        tables.add(candidate);
      }
    }
    if (tables.size() != 1) {
      throw remarks.refusal(
          "the workbook has the sheets " + names(sheets) + ". Choose one with --sheet.");
    }
    return tables.get(0);
  }

  private static String names(List<Sheet> sheets) {
    return Wording.listed(sheets.stream().map(Sheet::getName).toList());
  }

  /** Tells a table from a sheet of notes. */
  private boolean holdsNumbers(Sheet candidate) throws IOException {
    try (Stream<Row> rows = candidate.openStream()) {
      return rows.limit(TRIAL_ROWS)
              .filter(
                  row ->
                      row.stream()
                          .anyMatch(cell -> cell != null && Numbers.resemblesNumber(text(cell))))
              .count()
          > 1;
    }
  }

  private String text(Cell cell) {
    Object value = cell.getValue();
    if (value instanceof BigDecimal number) {
      return isDate(cell, number) ? date(cell) : digits(number);
    }
    if (value instanceof Boolean truth) {
      return truth ? "TRUE" : "FALSE";
    }
    if (value == null && cell.getType() == CellType.FORMULA) {
      // Never calculated. As text it is refused, where as a blank it would pass for a hole.
      return "=" + cell.getFormula();
    }
    return value != null ? value.toString() : Objects.requireNonNullElse(cell.getRawValue(), "");
  }

  private String digits(BigDecimal number) {
    BigDecimal bare = number.stripTrailingZeros();
    String text = Math.abs(bare.scale()) <= 20 ? bare.toPlainString() : bare.toString();
    return options.decimal == null ? text : text.replace('.', options.decimal);
  }

  private boolean isDate(Cell cell, BigDecimal number) {
    String format = cell.getDataFormatString();
    return format != null
        && number.signum() >= 0
        && number.doubleValue() <= LAST_SERIAL_DAY
        && dateFormats.computeIfAbsent(
            format,
            code -> DATE_CODES.matcher(FORMAT_LITERALS.matcher(code).replaceAll("")).find());
  }

  private static String date(Cell cell) {
    return Dates.label(cell.asDate().plusNanos(500_000_000).withNano(0));
  }
}
