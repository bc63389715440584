package org.rankwise.grid;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankwise.check.Checks;
import org.rankwise.data.BadInputException;

/** What the user has declared about a file. Null leaves a thing to be detected. */
public final class ReadOptions {
  public @Nullable Charset encoding;
  public @Nullable Character separator;
  public @Nullable Character decimal;
  public @Nullable String sheet;
  public int skip;
  public @Nullable Boolean header;
  public @Nullable Boolean rowNames;
  public @Nullable String rowNameColumn;
  public List<String> missing = List.of();
  public List<String> ignored = List.of();
  public List<String> categorical = List.of();
  public boolean baseline = true;
  public boolean repeats;
  public boolean predictorHoles;
  public @Nullable Boolean unlistedAreZero;
  public @Nullable Boolean dayFirst;

  /** Refuses values that no file could have. */
  public void check() {
    if (separator != null && "\"\r\n".indexOf(separator) >= 0) {
      throw new BadInputException("A quote or a line end cannot separate fields.");
    }
    if (decimal != null && decimal != '.' && decimal != ',') {
      throw new BadInputException("The decimal mark must be a point or a comma.");
    }
    Checks.atLeast("The number of lines to skip", 0, skip);
  }

  /** Tells whether anything was declared about a column of row names. */
  public boolean declaresRowNames() {
    return rowNames != null || rowNameColumn != null;
  }

  /** Returns a copy that can be changed. */
  public ReadOptions copy() {
    ReadOptions copy = new ReadOptions();
    copy.encoding = encoding;
    copy.separator = separator;
    copy.decimal = decimal;
    copy.sheet = sheet;
    copy.skip = skip;
    copy.header = header;
    copy.rowNames = rowNames;
    copy.rowNameColumn = rowNameColumn;
    copy.missing = missing;
    copy.ignored = ignored;
    copy.categorical = categorical;
    copy.baseline = baseline;
    copy.repeats = repeats;
    copy.predictorHoles = predictorHoles;
    copy.unlistedAreZero = unlistedAreZero;
    copy.dayFirst = dayFirst;
    return copy;
  }
}
