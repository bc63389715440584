package org.rankwise.input.tables;

import java.util.List;
import org.rankwise.dataset.Dataset;

/** A dataset that keeps its facts and warnings as {@link Notes}. */
public interface Noted extends Dataset {
  /** Returns both. */
  Notes notes();

  @Override
  default List<String> facts() {
    return notes().facts();
  }

  @Override
  default List<String> warnings() {
    return notes().warnings();
  }
}
