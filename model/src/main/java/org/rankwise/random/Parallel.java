package org.rankwise.random;

import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs numbered tasks on a bounded number of threads. Results never depend on that number. */
public final class Parallel {
  /** Idle threads are kept for a minute, so that a task of a millisecond is worth handing over. */
  private static final ExecutorService POOL =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "rankwise-worker");
            thread.setDaemon(true);
            return thread;
          });

  private static final ThreadLocal<Integer> LENT = ThreadLocal.withInitial(() -> 1);

  private Parallel() {}

  /** Does some work, whose large matrix products may use this many threads. */
  public static <T> T lending(int threads, Supplier<T> work) {
    int before = LENT.get();
    LENT.set(threads);
    try {
      return work.get();
    } finally {
      LENT.set(before);
    }
  }

  /** Returns the threads lent to the present work: one, inside tasks that already share them. */
  public static int lent() {
    return LENT.get();
  }

  /** Returns the number of threads to use when the caller states none. */
  public static int defaultThreads() {
    return Runtime.getRuntime().availableProcessors();
  }

  /** Runs tasks 0 to count - 1 and returns their results in that order. */
  public static <T> List<T> map(int count, int threads, IntFunction<T> task) {
    List<T> results =
        Collections.synchronizedList(new ArrayList<>(Collections.nCopies(count, null)));
    forEach(count, threads, index -> results.set(index, task.apply(index)));
    return List.copyOf(results);
  }

  /** Runs tasks 0 to count - 1. After a failure no new task starts, and the failure is rethrown. */
  public static void forEach(int count, int threads, IntConsumer task) {
    AtomicInteger next = new AtomicInteger();
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    Runnable worker =
        () -> {
          try {
            for (int index = next.getAndIncrement();
                index < count && failure.get() == null;
                index = next.getAndIncrement()) {
              task.accept(index);
            }
          } catch (
              Throwable thrown) { // Scala code throws checked exceptions without declaring them.
            failure.compareAndSet(null, thrown);
          }
        };
    int others = Math.max(0, Math.min(threads, count) - 1);
    CountDownLatch finished = new CountDownLatch(others);
    for (int extra = 0; extra < others; extra++) {
      POOL.execute(
          () -> {
            try {
              worker.run();
            } finally {
              finished.countDown();
            }
          });
    }
    lending(
        others == 0 ? lent() : 1,
        () -> {
          worker.run();
          return count;
        });
    try {
      if (others > 0) {
        finished.await();
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      failure.compareAndSet(null, new CancellationException("Interrupted."));
    }
    if (failure.get() instanceof Error error) {
      throw error;
    }
    if (failure.get() instanceof RuntimeException exception) {
      throw exception;
    }
    if (failure.get() != null) {
      throw new UndeclaredThrowableException(failure.get());
    }
  }
}
