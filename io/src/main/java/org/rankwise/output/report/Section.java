package org.rankwise.output.report;

import java.util.List;

/**
 * One part of a report. A section with neither charts nor a table is left out.
 *
 * @param text how to read them
 * @param table lines of text to show below the charts, the header first
 */
public record Section(String title, String text, List<Chart> charts, List<List<String>> table) {
  /** Makes a section without a table. */
  public Section(String title, String text, List<Chart> charts) {
    this(title, text, charts, List.of());
  }
}
