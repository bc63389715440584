package org.rankwise.input.formats;

/** Ids waiting for their numbers. Looking many up at once lets the cache misses overlap. */
public final class IdQueue {
  private static final int FETCHED_AHEAD = 256;

  private final Ids ids;
  private final long[] keys = new long[LineBatch.CAPACITY];
  private final int[] indices = new int[LineBatch.CAPACITY];

  /** The ids that are too long to be their own keys, as the fields of one line. */
  private final Line longIds = new Line();

  /** Starts a queue that holds one id for each line of a batch. */
  public IdQueue(Ids ids) {
    this.ids = ids;
  }

  /** Puts the id in a field, which must not be empty, in the next place. */
  public void put(int place, Line line, int field) {
    keys[place] = Ids.key(line, field);
    if (keys[place] < 0) {
      longIds.add(line, field);
    }
  }

  /** Empties the queue and returns its ids' numbers, in an array that the next call reuses. */
  public int[] drain(int size) {
    int field = 0;
    for (int from = 0; from < size; from += FETCHED_AHEAD) {
      int to = Math.min(size, from + FETCHED_AHEAD);
      for (int at = from; at < to; at++) {
        indices[at] = ids.guess(keys[at]);
      }
      for (int at = from; at < to; at++) {
        if (indices[at] < 0) {
          indices[at] = ids.indexOf(keys[at], longIds, field);
          field += keys[at] > 0 ? 0 : 1;
        }
      }
    }
    longIds.begin(0);
    return indices;
  }
}
