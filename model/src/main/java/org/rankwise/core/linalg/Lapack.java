package org.rankwise.core.linalg;

/**
 * LAPACK's work sizes and status codes. It counts work in 32 bits, which overflow unnoticed long
 * before a matrix outgrows an array. Of the routines in use only these two need quadratic work.
 */
final class Lapack {
  /** More than the block size of any routine. */
  private static final int BLOCK = 64;

  private static final int WORK_MEMORY_ERROR = -1010;

  private Lapack() {}

  /** Returns the values of work space that dsyevd takes to give vectors. */
  static long dsyevdWork(int order) {
    return 1 + 6L * order + 2L * order * order;
  }

  /** Returns a bound on the work space that dgesdd takes to give the thin decomposition. */
  static long dgesddWork(int rows, int columns) {
    long rank = Math.min(rows, columns);
    // A long matrix is first reduced to a triangle, which takes one more square.
    long squares = Math.max(rows, columns) >= 11 * rank / 6 ? 4 : 3;
    return squares * rank * rank + (7 + 3 * BLOCK) * rank;
  }

  /** A negative status is a refused call, and says nothing about the matrix's condition. */
  static void requireAccepted(String routine, int info) {
    if (info == WORK_MEMORY_ERROR) {
      throw new ArithmeticException(
          "LAPACK's "
              + routine
              + " found no memory for its work outside the Java heap. Free some, or use the Java back end.");
    }
    if (info < 0) {
      throw new IllegalStateException(
          "LAPACK's " + routine + " refused its argument " + -info + ".");
    }
  }

  static void requireConverged(String routine, int info, String decomposition) {
    requireAccepted(routine, info);
    if (info > 0) {
      throw new ArithmeticException(decomposition + " did not converge.");
    }
  }
}
