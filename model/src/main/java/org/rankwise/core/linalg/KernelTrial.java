package org.rankwise.core.linalg;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;

/** Exercises each vector kernel, on every branch, until it has been compiled. */
final class KernelTrial {
  /** A JVM without an optimising compiler, or without a vector unit, never gets there. */
  private static final long PATIENCE = TimeUnit.SECONDS.toNanos(20);

  /** Leaves the cores to the fit and the compiler. */
  private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(4);

  private static final int WIDTH = 11;
  private static final int STRIDE = WIDTH + 1;
  private static final int LANES = Kernels.LANES;

  private KernelTrial() {}

  /** Tells whether the kernels came to beat plain Java in every exercise. */
  static boolean provesFaster(Kernels vectors) {
    List<Consumer<Kernels>> slow = new ArrayList<>(exercises());
    long start = System.nanoTime();
    try {
      while (!slow.isEmpty() && System.nanoTime() - start < PATIENCE) {
        slow.removeIf(exercise -> nanos(exercise, vectors) < nanos(exercise, KernelChoice.SCALAR));
        LockSupport.parkNanos(PAUSE);
      }
    } catch (LinkageError changedApi) {
      return false;
    }
    return slow.isEmpty();
  }

  /** The better of two runs, since the thread may be put off its core during one. */
  private static long nanos(Consumer<Kernels> exercise, Kernels kernels) {
    long best = Long.MAX_VALUE;
    for (int run = 0; run < 2; run++) {
      long start = System.nanoTime();
      exercise.accept(kernels);
      best = Math.min(best, System.nanoTime() - start);
    }
    return best;
  }

  private static List<Consumer<Kernels>> exercises() {
    int size = (STRIDE + 3) * STRIDE * LANES;
    double[] zeros = new double[size];
    double[] identities = new double[size];
    for (int at = 0; at < STRIDE * LANES; at++) {
      identities[at / LANES * (STRIDE + 1) * LANES + at % LANES] = 1;
    }
    double[] out = new double[size];
    DMatrixRMaj identity = Matrices.identity(23);
    DMatrixRMaj square = identity.createLike();
    return List.of(
        kernels -> new Product(1, identity, false, identity, true, square, false).run(kernels),
        kernels -> new Product(1, identity, true, identity, false, square, true).run(kernels),
        kernels -> {
          kernels.solve(identity, false, square);
          kernels.solve(identity, true, square);
        },
        kernels -> {
          kernels.addGram(zeros, 1, out, STRIDE, STRIDE, LANES);
          kernels.addGram(zeros, 5, out, STRIDE, STRIDE, LANES);
        },
        kernels -> kernels.factor(zeros, identities, out, WIDTH, STRIDE, LANES),
        kernels -> kernels.solveTransposed(identities, zeros, WIDTH, STRIDE, LANES),
        kernels -> kernels.addWeighted(zeros, zeros, out, STRIDE, STRIDE, LANES));
  }
}
