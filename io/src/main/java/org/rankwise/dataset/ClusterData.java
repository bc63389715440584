package org.rankwise.dataset;

import java.util.List;
import org.rankwise.data.Table;

/** Units in clusters, as {@link org.rankwise.spillover.Spillover} takes them. */
public interface ClusterData extends Dataset {
  /**
   * Returns a row for each unit: its treatment, its outcome and its confounders. A category becomes
   * an indicator for each level but the first, and its hole is a hole in all of them.
   */
  Table units();

  /** Returns each unit's cluster. */
  List<String> clusters();
}
