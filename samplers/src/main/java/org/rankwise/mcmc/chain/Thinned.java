package org.rankwise.mcmc.chain;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.rankwise.mcmc.checkpoint.Checkpoint;

/** Evenly spaced items of a stream of unknown length. When full, it drops every other one. */
public final class Thinned<T> {
  private int capacity;
  private final List<T> items = new ArrayList<>();
  private int stride;

  /** Keeps at most {@code capacity} items, spaced so that {@code expected} of them just fit. */
  public Thinned(int capacity, int expected) {
    this.capacity = capacity;
    stride = Math.max(1, (expected + capacity - 1) / capacity);
  }

  /** Offers item number {@code index}, which is made only if it is kept. */
  public void offer(int index, Supplier<T> item) {
    if (index % stride == 0 && items.size() == capacity) {
      List<T> even =
          IntStream.range(0, (capacity + 1) / 2).mapToObj(k -> items.get(2 * k)).toList();
      items.clear();
      items.addAll(even);
      stride *= 2;
    }
    if (index % stride == 0) {
      items.add(item.get());
    }
  }

  /** Returns the items kept so far. */
  public List<T> items() {
    return Collections.unmodifiableList(items);
  }

  /** Saves or restores the store; see {@link Checkpoint#list}. */
  public void saveOrRestore(Checkpoint checkpoint, T blank, UnaryOperator<T> saveOrRestore) {
    capacity = checkpoint.count(capacity);
    stride = checkpoint.count(stride);
    checkpoint.list(items, blank, saveOrRestore);
  }
}
