package org.rankwise.output.report;

import java.util.Map;

/** One picture. All its text may come from users, and is shown as text. */
public sealed interface Chart permits Plot, HeatMap {
  /** Returns the line above the picture. */
  String title();

  /** Returns what report.js needs to draw it. */
  Map<String, Object> specification();
}
