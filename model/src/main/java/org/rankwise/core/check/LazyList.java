package org.rankwise.core.check;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;

/** A list whose items are made each time that they are asked for, as they are too large to keep. */
public final class LazyList<T> extends AbstractList<T> {
  private final int size;
  private final IntFunction<T> maker;

  private LazyList(int size, IntFunction<T> maker) {
    this.size = size;
    this.maker = maker;
  }

  /** Returns such a list. */
  public static <T> List<T> of(int size, IntFunction<T> maker) {
    return new LazyList<>(size, maker);
  }

  @Override
  public T get(int index) {
    return maker.apply(Objects.checkIndex(index, size));
  }

  @Override
  public int size() {
    return size;
  }
}
