package org.rankwise.core.linalg;

/** Picks the back end for each operation. The native library loads on first need. */
public final class Backends {
  /**
   * Multiplications below which a native call loses: it copies, and threads queue for its work
   * space.
   */
  private static final double NATIVE_WORK = 9000;

  /** Below this, a native call loses to the vector kernels. */
  private static final double VECTOR_WORK = 4e6;

  private static final LinearAlgebra JAVA = new JavaAlgebra();
  private static volatile boolean nativeAllowed = true;

  private Backends() {}

  /** Allows or forbids OpenBLAS for the whole process. */
  public static void allowNative(boolean allowed) {
    nativeAllowed = allowed;
  }

  /** Tells whether large operations run on OpenBLAS, loading it if need be. */
  public static boolean usesNative() {
    return nativeAllowed && Native.ALGEBRA instanceof OpenBlasAlgebra;
  }

  /** Tells whether this JVM has vector kernels, which then take more of the products. */
  public static boolean hasVectors() {
    return KernelChoice.HAS_VECTORS;
  }

  /** As {@link #forWork}, for what the {@link Kernels} do. */
  static LinearAlgebra forProduct(double multiplications) {
    return hasVectors() && multiplications < VECTOR_WORK ? JAVA : forWork(multiplications);
  }

  static LinearAlgebra forWork(double multiplications) {
    return multiplications >= NATIVE_WORK && nativeAllowed ? Native.ALGEBRA : JAVA;
  }

  private static final class Native {
    static final LinearAlgebra ALGEBRA = load();

    private static LinearAlgebra load() {
      try {
        return new OpenBlasAlgebra();
      } catch (LinkageError absent) {
        return JAVA;
      }
    }
  }
}
