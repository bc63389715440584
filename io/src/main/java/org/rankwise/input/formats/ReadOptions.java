package org.rankwise.input.formats;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.check.Checks;
import org.rankwise.data.BadInputException;

/** What the user has declared about a file. Null leaves a thing to be detected. */
public final class ReadOptions {
  public @Nullable Charset encoding;
  public @Nullable String separator;
  public @Nullable Boolean quotes;
  public @Nullable Boolean comments;
  public @Nullable Character decimal;
  public @Nullable String sheet;
  public int skip;
  public int skipLast;
  public @Nullable Integer headerRows;
  public @Nullable Boolean header;
  public @Nullable Boolean rowNames;
  public @Nullable String rowNameColumn;
  public List<String> missing = List.of();
  public List<ColumnCode> columnCodes = List.of();
  public List<String> kept = List.of();
  public List<String> ignored = List.of();
  public List<String> categorical = List.of();
  public List<String> groups = List.of();
  public List<String> censored = List.of();

  /** Whether the refusal of a censored cell may offer to declare its column. */
  public boolean offersCensoring;

  public boolean baseline = true;
  public boolean repeats;
  public boolean predictorHoles;
  public @Nullable Boolean unlistedAreZero;
  public @Nullable Boolean dayFirst;

  /**
   * A spelling of a hole that holds in some columns only.
   *
   * @param ifAbsent what to do if the file has no such columns; null refuses the file
   */
  public record ColumnCode(String columns, String code, @Nullable Runnable ifAbsent) {}

  /** Refuses values that no file could have. */
  public void check() {
    if (separator != null && !separator.matches("[^\"\r\n]+")) {
      throw new BadInputException("A quote, a line end or nothing cannot separate fields.");
    }
    if (headerRows != null) {
      Checks.atLeast("The number of header rows", 1, headerRows);
      if (Boolean.FALSE.equals(header)) {
        throw new BadInputException(
            "A file without a header has no header rows. Declare only one.");
      }
    }
    Checks.atLeast("The number of last lines to skip", 0, skipLast);
    if (decimal != null && decimal != '.' && decimal != ',') {
      throw new BadInputException("The decimal mark must be a point or a comma.");
    }
    Checks.atLeast("The number of lines to skip", 0, skip);
  }

  /** Tells whether anything was declared about a column of row names. */
  public boolean declaresRowNames() {
    return rowNames != null || rowNameColumn != null;
  }

  /** Refuses the options that only a table with lines and columns has a use for. */
  public void refuseTableOptions(Remarks remarks, String kindOfFile) {
    remarks.refuseIf(quotes != null, "--quotes", kindOfFile);
    remarks.refuseIf(comments != null, "--comments", kindOfFile);
    remarks.refuseIf(skipLast > 0, "--skip-last", kindOfFile);
    remarks.refuseIf(headerRows != null, "--header-rows", kindOfFile);
    remarks.refuseIf(!kept.isEmpty(), "--keep", kindOfFile);
    remarks.refuseIf(!groups.isEmpty(), "--groups", kindOfFile);
    remarks.refuseIf(!List.of("*").containsAll(censored), "--censored for a column", kindOfFile);
    for (ColumnCode code : columnCodes) {
      remarks.refuseIf(code.ifAbsent() == null, "--missing for a column", kindOfFile);
      Optional.ofNullable(code.ifAbsent()).ifPresent(Runnable::run);
    }
  }

  /** Returns a copy that can be changed. */
  public ReadOptions copy() {
    ReadOptions copy = new ReadOptions();
    copy.encoding = encoding;
    copy.separator = separator;
    copy.decimal = decimal;
    copy.sheet = sheet;
    copy.quotes = quotes;
    copy.comments = comments;
    copy.skip = skip;
    copy.skipLast = skipLast;
    copy.headerRows = headerRows;
    copy.columnCodes = columnCodes;
    copy.kept = kept;
    copy.header = header;
    copy.rowNames = rowNames;
    copy.rowNameColumn = rowNameColumn;
    copy.missing = missing;
    copy.ignored = ignored;
    copy.categorical = categorical;
    copy.groups = groups;
    copy.censored = censored;
    copy.offersCensoring = offersCensoring;
    copy.baseline = baseline;
    copy.repeats = repeats;
    copy.predictorHoles = predictorHoles;
    copy.unlistedAreZero = unlistedAreZero;
    copy.dayFirst = dayFirst;
    return copy;
  }
}
