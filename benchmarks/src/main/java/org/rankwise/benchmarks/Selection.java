package org.rankwise.benchmarks;

import java.util.List;
import java.util.stream.LongStream;

/** The cases and seeds that RANKWISE_CASES and RANKWISE_SEEDS choose, as lists with commas. */
final class Selection {
  private Selection() {}

  /** Returns the chosen cases, which by default are all. */
  static List<String> cases(List<String> known) {
    List<String> chosen = listed("RANKWISE_CASES");
    Suite.require(
        known.containsAll(chosen), "RANKWISE_CASES to be among " + String.join(", ", known));
    return chosen.isEmpty() ? known : chosen;
  }

  /** Returns the chosen seeds, which by default are 1 to {@code count}. */
  static List<Long> seeds(int count) {
    List<String> chosen = listed("RANKWISE_SEEDS");
    return chosen.isEmpty()
        ? LongStream.rangeClosed(1, count).boxed().toList()
        : chosen.stream().map(Long::valueOf).toList();
  }

  private static List<String> listed(String variable) {
    String value = System.getenv().getOrDefault(variable, "").strip();
    return value.isEmpty() ? List.of() : List.of(value.split("[, ]+", -1));
  }
}
