package org.rankwise.mcmc.chain;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
  @ParameterizedTest
  @CsvSource({
    "1.03, 16000, sigma[a], TOO_SHORT",
    "1.2, 50, att, TOO_SHORT",
    "NaN, 3, att, TOO_SHORT",
    "1.2, 16000, att, SEVERAL_MODES",
    "2, 50, att, SEVERAL_MODES",
    "2, 16000, sigma[a], NOISE_UNIDENTIFIED"
  })
  void adviceFollowsTheCause(double rhat, int draws, String worst, NonConvergence cause) {
    String warning = new Verdict(false, rhat, 10, 0, 5, 9).explain(worst, draws);
    assertThat(NonConvergence.endOf(warning)).contains(cause);
    assertThat(warning.contains("more draws")).isEqualTo(cause == NonConvergence.TOO_SHORT);
  }
}
