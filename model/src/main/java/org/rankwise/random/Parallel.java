package org.rankwise.random;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Runs numbered tasks on a bounded number of threads. Results never depend on that number. */
public final class Parallel {
  private Parallel() {}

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
          } catch (RuntimeException | Error thrown) {
            failure.compareAndSet(null, thrown);
          }
        };
    List<Thread> others = new ArrayList<>();
    for (int extra = 1; extra < Math.min(threads, count); extra++) {
      Thread thread = new Thread(worker, "rankwise-" + extra);
      thread.setDaemon(true);
      thread.start();
      others.add(thread);
    }
    worker.run();
    for (Thread thread : others) {
      try {
        thread.join();
      } catch (InterruptedException interrupted) {
        Thread.currentThread().interrupt();
        failure.compareAndSet(null, new CancellationException("Interrupted."));
      }
    }
    if (failure.get() instanceof Error error) {
      throw error;
    }
    if (failure.get() instanceof RuntimeException exception) {
      throw exception;
    }
  }
}
