package org.rankwise.core.random;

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
import java.util.function.BooleanSupplier;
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

  /** Tells a worker whether the job that it serves has failed, or its caller was interrupted. */
  private static final ThreadLocal<BooleanSupplier> ABANDONED =
      ThreadLocal.withInitial(() -> () -> false);

  private Parallel() {}

  /** Ends the work if its thread, or one that waits for it, is interrupted. The flag stays set. */
  public static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted() || ABANDONED.get().getAsBoolean()) {
      throw new CancellationException("Interrupted.");
    }
  }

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

  /**
   * Runs tasks 0 to count - 1. After a failure or an interrupt no new task starts and those under
   * way are asked to stop. Once they have, the failure is rethrown.
   */
  public static void forEach(int count, int threads, IntConsumer task) {
    AtomicInteger next = new AtomicInteger();
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    Thread caller = Thread.currentThread();
    BooleanSupplier outer = ABANDONED.get();
    Runnable worker =
        () -> {
          BooleanSupplier before = ABANDONED.get();
          ABANDONED.set(
              () -> failure.get() != null || caller.isInterrupted() || outer.getAsBoolean());
          try {
            for (int index = next.getAndIncrement();
                index < count && failure.get() == null;
                index = next.getAndIncrement()) {
              stopIfInterrupted();
              task.accept(index);
            }
          } catch (
              Throwable thrown) { // Scala code throws checked exceptions without declaring them.
            failure.compareAndSet(null, thrown);
          } finally {
            ABANDONED.set(before);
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
    awaitWorkers(finished, failure);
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

  private static void awaitWorkers(
      CountDownLatch finished, AtomicReference<@Nullable Throwable> failure) {
    boolean interrupted = false;
    while (finished.getCount() > 0) {
      try {
        finished.await();
      } catch (InterruptedException interrupt) {
        interrupted = true;
        failure.compareAndSet(null, new CancellationException("Interrupted."));
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
