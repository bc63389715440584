package org.rankwise.testing;

import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.LifecycleMethodExecutionExceptionHandler;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.opentest4j.TestAbortedException;

/**
 * Fails a test that would be skipped for want of its data, its browser or OpenBLAS, where the
 * variable CI is true. Every module's tests load it as a service.
 */
public final class SkipsFailInCi
    implements TestExecutionExceptionHandler, LifecycleMethodExecutionExceptionHandler {
  @Override
  public void handleTestExecutionException(ExtensionContext context, Throwable thrown)
      throws Throwable {
    throw judged(thrown);
  }

  @Override
  public void handleBeforeAllMethodExecutionException(ExtensionContext context, Throwable thrown)
      throws Throwable {
    throw judged(thrown);
  }

  @Override
  public void handleBeforeEachMethodExecutionException(ExtensionContext context, Throwable thrown)
      throws Throwable {
    throw judged(thrown);
  }

  private static Throwable judged(Throwable thrown) {
    return thrown instanceof TestAbortedException && Boolean.parseBoolean(System.getenv("CI"))
        ? new AssertionError("No test may be skipped in CI. " + thrown.getMessage(), thrown)
        : thrown;
  }
}
