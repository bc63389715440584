package org.rankwise.study;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * One method on one replicate of one setting.
 *
 * @param replicate counted from 1
 * @param scores each metric's value, in alphabetical order; empty after a failure
 * @param failure the exception that the design or the method threw, if any
 */
public record Trial(
    String setting,
    String method,
    int replicate,
    Map<String, Double> scores,
    Optional<String> failure) {
  /** Copies the scores, refusing a null. */
  public Trial {
    scores = Collections.unmodifiableMap(new TreeMap<>(Map.copyOf(scores)));
  }
}
