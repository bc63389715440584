package org.rankwise.mcmc.gibbs.moves;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.rankwise.core.random.Rng;

class AdaptiveMoveRateTest {
  @Test
  void risesWhileOneQuantityIsStickyAndFallsWhenNoneIs() {
    Rng rng = Rng.stream(1);
    AdaptiveMoveRate moveRate = new AdaptiveMoveRate();
    double least = moveRate.share();
    double sticky = 0;
    for (int sweep = 0; sweep < 300; sweep++) {
      sticky = 0.95 * sticky + rng.normal();
      moveRate.observe(new double[] {rng.normal(), sticky});
    }
    assertThat(moveRate.share()).isEqualTo(1);
    for (int sweep = 0; sweep < 300; sweep++) {
      moveRate.observe(new double[] {rng.normal(), rng.normal()});
    }
    assertThat(moveRate.share()).isEqualTo(least);
  }
}
