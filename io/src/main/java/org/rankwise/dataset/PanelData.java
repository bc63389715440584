package org.rankwise.dataset;

import java.util.Optional;
import org.rankwise.data.Table;
import org.rankwise.panel.Panel;

/**
 * Units over time. Each table has a row for each unit, in order of first appearance, and a column
 * for each period, from the earliest. Dates are named in ISO form.
 */
public interface PanelData extends Dataset {
  /** Returns the panel, with its times and covariates. */
  Panel panel();

  /** Returns the outcomes. */
  Table outcomes();

  /** Returns 1 for each treated cell and 0 for each untreated one. */
  Table treated();

  /**
   * Returns what the panel's times are counted in if they were dates: "days", "months" or "years".
   * Numbers keep their own unit.
   */
  Optional<String> dateUnit();
}
