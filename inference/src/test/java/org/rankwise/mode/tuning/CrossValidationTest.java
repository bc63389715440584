package org.rankwise.mode.tuning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;

class CrossValidationTest {
  /** With one row a fold and an intercept, the error is the variance times (n / (n - 1))^2. */
  @Test
  void leavingOutRowsHasItsClosedFormAndThePathIsLeftEarly() {
    Table y = Table.of(new double[][] {{1, 10}, {2, 20}, {6, 60}});
    AtomicInteger fits = new AtomicInteger();
    CrossValidation.Errors errors =
        CrossValidation.of(
                y,
                Folds.ofRows(3, 1),
                2,
                training ->
                    Stream.generate(
                        () -> {
                          fits.incrementAndGet();
                          return PosteriorMode.solver()
                              .fit(
                                  Model.of(training)
                                      .likelihood(Likelihoods.gaussian(Noise.known(1)))
                                      .plus(Terms.intercept()));
                        }),
                CrossValidation::squaredError)
            .untilNoGain(2);
    assertThat(errors.byCandidate().get(0)).isCloseTo(14.0 / 3 * 2.25 * 101 / 2, within(1e-9));
    assertThat(errors.best()).isZero();
    assertThat(fits).hasValue(9);
  }

  private static CrossValidation along(double... errors) {
    return new CrossValidation(List.of(k -> OptionalDouble.of(errors[k])), 1, 1);
  }

  @Test
  void aFinePathCrossesAPlateauAndGoesOnWhileItFalls() {
    double[] errors = {10, 10.1, 10.3, 10.1, 9, 8, 8.5, 8.6, 1};
    assertThat(along(errors).untilNoGain(2).byCandidate()).hasSize(3);
    assertThat(along(errors).untilClearlyWorse(2, 9, 9).byCandidate()).hasSize(8);
    assertThat(along(errors).untilClearlyWorse(2, 3, 9).byCandidate()).hasSize(3);
    assertThat(along(errors).untilClearlyWorse(2, 5, 6).byCandidate()).hasSize(6);
  }

  @Test
  void aLogLossMayBeNegative() {
    assertThat(along(-1, -2, -2.001, 0).untilNoGain(1).best()).isEqualTo(1);
  }
}
