package org.rankwise.mcmc.chain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.random.Rng;

class StoppingRuleTest {
  /** Independent normal draws, with the first chain of some quantities shifted. */
  private static Trace trace(int quantities, int shifted, double shift) {
    Rng rng = Rng.stream(1);
    List<List<double[]>> chains =
        Stream.generate(() -> List.of(rng.normals(500, quantities).get2DData())).limit(4).toList();
    chains.get(0).forEach(draw -> IntStream.range(0, shifted).forEach(q -> draw[q] += shift));
    return new Trace(chains);
  }

  @ParameterizedTest
  @CsvSource({"0, 0, true", "2, 0.5, true", "3, 0.5, false", "1, 2, false"})
  void allowsOneMildFailureInAHundred(int shifted, double shift, boolean converged) {
    Trace trace = trace(200, shifted, shift);
    assertThat(new StoppingRule(1).judge(trace, true).orElseThrow().converged())
        .isEqualTo(converged);
    assertThat(new StoppingRule(2).judge(trace, false).isPresent()).isEqualTo(converged);
  }

  @Test
  void skipsFixedQuantitiesButNotAFrozenRun() {
    Trace trace = trace(2, 0, 0);
    trace.chains().forEach(chain -> chain.forEach(draw -> draw[0] = 7));
    assertThat(new StoppingRule(1).judge(trace, true).orElseThrow().converged()).isTrue();
    trace.chains().forEach(chain -> chain.forEach(draw -> draw[1] = 7));
    assertThat(new StoppingRule(1).judge(trace, true).orElseThrow().converged()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5, 8, 13})
  void thinningStaysEvenAndBounded(int capacity) {
    Thinned<Integer> store = new Thinned<>(capacity, 0);
    for (int index = 0; index < 200; index++) {
      int item = index;
      store.offer(index, () -> item);
      List<Integer> kept = store.items();
      int stride = kept.size() > 1 ? kept.get(1) : index + 1;
      assertThat(kept)
          .hasSizeLessThanOrEqualTo(capacity)
          .isEqualTo(IntStream.rangeClosed(0, index / stride).mapToObj(k -> k * stride).toList());
    }
  }
}
