package org.rankwise.core.linalg;

import java.lang.module.ModuleFinder;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Picks the kernels. Vector code crawls until it is compiled, and compiling it would slow a small
 * fit. So work starts in plain Java. Once there has been enough, a thread warms the vector kernels
 * up, and they take over when they have proved faster. No result depends on when that is.
 */
final class KernelChoice {
  private static final String MODULE = "jdk.incubator.vector";

  /** The launchers export this package. Its loader spares users the JVM's incubator warning. */
  private static final String LOADER_PACKAGE = "jdk.internal.module";

  /** Work that has come to this many multiplications is likely to go on. */
  private static final double ENOUGH_WORK = 1e7;

  /** Smaller operations gain nothing from vectors. */
  private static final double LEAST_WORK = 500;

  /** How HotSpot describes itself when its optimising compiler is off. */
  private static final String WITHOUT_OPTIMISER = "emulated-client";

  static final Kernels SCALAR = new ScalarKernels();

  /** Whether this JVM can have vector kernels. */
  static final boolean HAS_VECTORS =
      ModuleLayer.boot().findModule(MODULE).isPresent()
          || (Object.class.getModule().isExported(LOADER_PACKAGE, KernelChoice.class.getModule())
              && ModuleFinder.ofSystem().find(MODULE).isPresent());

  private static final AtomicBoolean UNTRIED =
      new AtomicBoolean(
          HAS_VECTORS && !System.getProperty("java.vm.info", "").contains(WITHOUT_OPTIMISER));
  private static volatile Kernels current = SCALAR;

  /** Threads may lose each other's additions, which only delays the warm-up. */
  private static double done;

  private KernelChoice() {}

  static Kernels forWork(double multiplications) {
    if (multiplications < LEAST_WORK) {
      return SCALAR;
    }
    if (UNTRIED.get()) {
      done += multiplications;
      if (done > ENOUGH_WORK && UNTRIED.getAndSet(false)) {
        Thread thread = new Thread(KernelChoice::warmUp, "rankwise-kernels");
        thread.setDaemon(true);
        thread.start();
      }
    }
    return current;
  }

  /** Loads the vector kernels, if the JVM has the module and its API still fits them. */
  static Optional<Kernels> loadVectors() {
    try {
      Module module = ModuleLayer.boot().findModule(MODULE).orElse(null);
      if (module == null) {
        module =
            (Module)
                Class.forName(LOADER_PACKAGE + ".Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, MODULE);
      }
      KernelChoice.class.getModule().addReads(module);
      return Optional.of(
          Class.forName(KernelChoice.class.getPackageName() + ".VectorKernels")
              .asSubclass(Kernels.class)
              .getDeclaredConstructor()
              .newInstance());
    } catch (ReflectiveOperationException | LinkageError absent) {
      return Optional.empty();
    }
  }

  private static void warmUp() {
    loadVectors().filter(KernelTrial::provesFaster).ifPresent(vectors -> current = vectors);
  }
}
