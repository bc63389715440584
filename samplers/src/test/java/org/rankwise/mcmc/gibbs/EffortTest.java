package org.rankwise.mcmc.gibbs;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.rankwise.core.random.Rng;

class EffortTest {
  @Test
  void risesWhileOneQuantityIsStickyAndFallsWhenNoneIs() {
    Rng rng = Rng.stream(1);
    Effort effort = new Effort();
    double least = effort.share();
    double sticky = 0;
    for (int sweep = 0; sweep < 300; sweep++) {
      sticky = 0.95 * sticky + rng.normal();
      effort.observe(new double[] {rng.normal(), sticky});
    }
    assertThat(effort.share()).isEqualTo(1);
    for (int sweep = 0; sweep < 300; sweep++) {
      effort.observe(new double[] {rng.normal(), rng.normal()});
    }
    assertThat(effort.share()).isEqualTo(least);
  }
}
