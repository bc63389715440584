package org.rankwise.grid;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
