package org.rankwise.study;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Detects that a study's code has changed since its journal was written, by running a few recorded
 * trials again.
 */
final class ReproducibilityCheck {
  private ReproducibilityCheck() {}

  /** Picks recorded trials that between them use every recorded setting and method. */
  static List<Task> witnesses(List<Task> recorded) {
    Set<String> settings = new HashSet<>();
    Set<String> methods = new HashSet<>();
    List<Task> chosen = new ArrayList<>();
    // Trials that are new on both counts come first, so that few are needed.
    for (int wanted = 2; wanted > 0; wanted--) {
      for (Task task : recorded) {
        int news =
            (settings.contains(task.setting()) ? 0 : 1) + (methods.contains(task.method()) ? 0 : 1);
        if (news >= wanted) {
          settings.add(task.setting());
          methods.add(task.method());
          chosen.add(task);
        }
      }
    }
    return chosen;
  }

  /**
   * Says how a trial now differs from its record. A metric that also differs between two new runs,
   * as a running time does, is no evidence of change.
   */
  static Optional<String> difference(Study<?> study, Task task, Trial recorded) {
    Trial again = task.run(study);
    if (again.equals(recorded)) {
      return Optional.empty();
    }
    if (again.failure().isPresent()) {
      return Optional.of(task + " now fails with " + again.failure().get());
    }
    Map<String, Double> before = recorded.scores();
    Map<String, Double> now = again.scores();
    Map<String, Double> repeated = task.run(study).scores();
    return Stream.concat(before.keySet().stream(), now.keySet().stream())
        .filter(metric -> !Objects.equals(before.get(metric), now.get(metric)))
        .filter(
            metric ->
                !before.containsKey(metric)
                    || Objects.equals(now.get(metric), repeated.get(metric)))
        .findFirst()
        .map(metric -> task + " now gives another '" + metric + "'");
  }
}
