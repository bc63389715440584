package org.rankwise.dataset;

import java.util.List;

/**
 * Data that were read from files, with what the user should hear about the reading. Immutable.
 *
 * <p>Not for users to implement, and neither are its subtypes: a later release may add methods.
 */
public interface Dataset {
  /** Returns sentences on what was read: its shape, its holes, where its names came from. */
  List<String> facts();

  /** Returns sentences on what may not be as the user meant. */
  List<String> warnings();
}
