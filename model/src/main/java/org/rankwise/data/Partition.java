package org.rankwise.data;

import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** A table's rows, or its columns, cut into named runs. A plain table has one set, named "all". */
public final class Partition {
  private final List<String> names;
  private final int[] start;

  private Partition(List<String> names, int[] start) {
    this.names = names;
    this.start = start;
  }

  /** Makes consecutive sets of the given sizes. */
  public static Partition of(List<String> names, int... sizes) {
    if (names.isEmpty()
        || names.size() != sizes.length
        || Set.copyOf(names).size() != sizes.length) {
      throw new BadInputException(
          "Give one distinct name to each set, not " + names + " to " + sizes.length + " sets.");
    }
    int[] start = new int[sizes.length + 1];
    for (int set = 0; set < sizes.length; set++) {
      if (sizes[set] < 1) {
        throw new BadInputException("The set '" + names.get(set) + "' is empty. Leave it out.");
      }
      start[set + 1] = start[set] + sizes[set];
    }
    return new Partition(List.copyOf(names), start);
  }

  static Partition whole(int size) {
    return of(List.of("all"), size);
  }

  /** Returns the sets' names, in order. */
  public List<String> names() {
    return names;
  }

  /** Returns the number of sets. */
  public int count() {
    return names.size();
  }

  /** Returns a set's first index. */
  public int from(int set) {
    return start[set];
  }

  /** Returns the index after a set's last. */
  public int to(int set) {
    return start[set + 1];
  }

  /** Returns the number of indices in a set. */
  public int size(int set) {
    return to(set) - from(set);
  }

  /** Returns the set that holds an index. */
  public int setOf(int index) {
    int found = Arrays.binarySearch(start, index);
    return found >= 0 ? found : -found - 2;
  }

  int total() {
    return start[count()];
  }
}
