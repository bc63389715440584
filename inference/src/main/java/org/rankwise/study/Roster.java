package org.rankwise.study;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rankwise.data.BadInputException;

/** A study's settings, or its methods: distinctly named, in the order in which they were added. */
record Roster<T>(String kind, Map<String, T> members) {
  static <T> Roster<T> empty(String kind) {
    return new Roster<>(kind, Map.of());
  }

  Roster<T> plus(String name, T member) {
    // Commas separate names on the command line and in the keys of the random streams.
    if (name.isBlank() || name.contains(",")) {
      throw new BadInputException(
          "A " + kind + " needs a name without commas, but was given '" + name + "'.");
    }
    Map<String, T> more = new LinkedHashMap<>(members);
    if (more.put(name, member) != null) {
      throw new BadInputException(
          "The study already has a " + kind + " named '" + name + "'. Give each its own name.");
    }
    return new Roster<>(kind, more);
  }

  Roster<T> only(List<String> names) {
    names.forEach(this::require);
    Map<String, T> kept = new LinkedHashMap<>(members);
    kept.keySet().retainAll(names);
    return new Roster<>(kind, kept);
  }

  T require(String name) {
    T member = members.get(name);
    if (member == null) {
      throw new BadInputException(
          "The study has no %s '%s'. It has: %s."
              .formatted(kind, name, String.join(", ", names())));
    }
    return member;
  }

  List<String> names() {
    return List.copyOf(members.keySet());
  }
}
