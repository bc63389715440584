package org.rankwise.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.assertj.core.data.Offset;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.fit.NewRows;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Design;
import org.rankwise.model.Designs;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

/** The one-way random-effects model with known variances, whose posterior has a closed form. */
class GroupsAndOffsetTest {
  private static final double GROUP_SD = 2;
  private static final Term OFFSET = Terms.offset(column(10, 20, 30, 40));
  private static final Design SITES = Designs.groups(List.of("a", "a", "a", "b"));

  /** Less the offset, group a has 1, 2 and 6, and group b has -5. */
  private static final Model MODEL =
      Model.of(column(11, 22, 36, 35))
          .scaling(Scaling.NONE)
          .likelihood(Likelihoods.gaussian(Noise.known(1)))
          .plus(OFFSET)
          .plus(Terms.of("site", SITES, Priors.normal(GROUP_SD), Designs.identity()));

  private static Table column(double... values) {
    return Table.of(DMatrixRMaj.wrap(values.length, 1, values));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void seenGroupsAreShrunkAndAnUnseenOneHasThePriorsSpread(boolean nuts) {
    Fit fit = (nuts ? Mcmc.nuts() : Mcmc.gibbs()).warmup(100).draws(1000).fit(MODEL);
    Estimates predicted =
        fit.predictNew(
            NewRows.named(List.of("x", "y", "z"))
                .groups("site", List.of("a", "b", "new"))
                .offset(column(100, 0, 7)));
    double[] means = {100 + 9 / 3.25, -5 / 1.25, 7};
    double[] variances = {1 / 3.25, 1 / 1.25, GROUP_SD * GROUP_SD};
    for (int n = 0; n < 3; n++) {
      // Four standard errors, at 1,000 effective draws.
      Offset<Double> error = within(4 * Math.sqrt(variances[n] / 1000));
      Summary summary = predicted.summary(n, 0, 0.95);
      assertThat(summary.estimate()).isCloseTo(means[n], error);
      assertThat(summary.sd()).isCloseTo(Math.sqrt(1 + variances[n]), error);
    }
  }

  @Test
  void newRowsNeedTheirOffsetAndLabels() {
    Fit fit = Mcmc.gibbs().warmup(5).draws(5).fit(MODEL);
    NewRows row = NewRows.named(List.of("x"));
    assertThatThrownBy(() -> fit.predictNew(row.groups("site", List.of("a"))))
        .hasMessageContaining("offset");
    assertThatThrownBy(() -> fit.predictNew(row.offset(column(0)))).hasMessageContaining("site");
    assertThatThrownBy(() -> fit.parameter("tau")).hasMessageContaining("tau");
  }

  @Test
  void drawsAtOneIndexAreJoint() {
    Rng rng = Rng.stream(1);
    List<String> labels = IntStream.range(0, 60).mapToObj(i -> "g" + i / 2).toList();
    Fit fit =
        Mcmc.gibbs()
            .warmup(50)
            .draws(200)
            .fit(Model.of(Table.of(rng.normals(60, 1))).plus(Terms.groupEffects("site", labels)));
    double[] scales = fit.draws("site.scale").stream().mapToDouble(draw -> draw.get(0)).toArray();
    double[] spreads =
        fit.draws("site").stream()
            .mapToDouble(draw -> Math.sqrt(Matrices.dot(draw, draw) / 30))
            .toArray();
    assertThat(StatUtils.mean(scales))
        .isCloseTo(fit.parameter("site.scale").mean().get(0), within(1e-12));
    // Given 30 effects, their sd is known to about 13%.
    assertThat(new PearsonsCorrelation().correlation(scales, spreads)).isGreaterThan(0.9);
  }
}
