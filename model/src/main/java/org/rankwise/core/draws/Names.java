package org.rankwise.core.draws;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds rows or columns by name. An accent is the same however it is stored. */
public final class Names {
  /** The position of a name that is not there. */
  static final int ABSENT = -1;

  private final Map<String, Integer> positions = new HashMap<>();

  /** Indexes distinct names. */
  public Names(List<String> names) {
    for (int at = 0; at < names.size(); at++) {
      positions.put(names.get(at), at);
      positions.putIfAbsent(composed(names.get(at)), at);
    }
  }

  /** Returns those of the wanted names that are not there. */
  public List<String> lacking(List<String> wanted) {
    return wanted.stream().filter(name -> !has(name)).toList();
  }

  /** Tells whether a name is there. */
  public boolean has(String name) {
    return positionOf(name) != ABSENT;
  }

  /** Returns a name's position, or a negative number. */
  public int positionOf(String name) {
    Integer exact = positions.get(name);
    return exact != null ? exact : positions.getOrDefault(composed(name), ABSENT);
  }

  private static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }
}
