package org.rankwise.input.formats;

import java.util.List;

/** Decides whether a table's first line names its columns. Each shape of table has its own rule. */
@FunctionalInterface
public interface HeaderRule {
  /** What the evidence says. */
  enum Answer {
    HEADER,
    DATA,
    UNSURE
  }

  /** Judges a first line, given as its fields, against the columns below it. */
  Answer judge(List<String> first, List<ColumnSample> below);
}
