package org.rankwise.core.random;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParallelTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void anUndeclaredFailureReachesTheCaller(int threads) {
    IOException failure = new IOException("lost executor");

    assertThatThrownBy(() -> Parallel.forEach(6, threads, task -> throwUndeclared(failure)))
        .cause()
        .isSameAs(failure);
  }

  @SuppressWarnings("unchecked") // Erasure lets a checked exception through, as Scala does.
  private static <T extends Throwable> void throwUndeclared(Throwable failure) throws T {
    throw (T) failure;
  }
}
