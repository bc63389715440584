package org.rankwise.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;

class ComparisonTest {
  private static Function<Table, Fit> level(Prior prior) {
    return y ->
        PosteriorMode.solver()
            .tolerance(1e-12)
            .fit(
                Model.of(y)
                    .scaling(Scaling.NONE)
                    .likelihood(Likelihoods.gaussian(Noise.known(1)))
                    .plus(Terms.intercept(prior)));
  }

  @Test
  void leaveOneOutOfAMeanHasItsClosedForm() {
    // Each held-out error is n / (n - 1) times the residual, so the relative error is that squared.
    Table y = Table.of(new double[][] {{11}, {12}, {14}, {19}, {13}});
    List<Comparison> ranked =
        Comparison.ofRows(
            y,
            Map.of("shrunk", level(Priors.normal(0.1)), "mean", level(Priors.normal(1e6))),
            5,
            1,
            2);
    assertThat(ranked).extracting(Comparison::method).containsExactly("mean", "shrunk");
    assertThat(ranked.get(0).error()).isCloseTo(25.0 / 16, within(1e-8));
    assertThat(ranked.get(0).excessError()).isZero();
    assertThat(ranked.get(1).excess()).isCloseTo(ranked.get(1).error() - 25.0 / 16, within(1e-8));
  }
}
