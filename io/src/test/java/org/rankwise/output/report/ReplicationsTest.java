package org.rankwise.output.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.output.report.Replications.Statistic;
import org.rankwise.prior.Priors;

class ReplicationsTest {
  private static Replications check(Likelihood noise, int trueRank) {
    Rng rng = Rng.stream(1);
    DMatrixRMaj y = Dense.outer(rng.normals(80, trueRank), rng.normals(8, trueRank));
    Arrays.setAll(y.data, k -> noise.sample(y.data[k], 0.25, rng));
    Model model =
        Model.of(Table.of(y)).plus(Terms.intercept()).plus(Terms.lowRank("L", Priors.factors(1)));
    return new Replications(DrawFit.of(Mcmc.gibbs().chains(1).warmup(100).draws(100).fit(model)));
  }

  @Test
  void theTrueModelPassesAndEachFlawIsNamed() {
    assertThat(check(Likelihoods.gaussian(), 1).section().text())
        .contains("640 observed cells", "No statistic");
    Replications heavy = check(Likelihoods.studentT(3, Noise.shared()), 1);
    assertThat(heavy.share(Statistic.TAILS)).isZero();
    assertThat(heavy.section().text()).contains("Student-t");
    assertThat(check(Likelihoods.gaussian(), 3).section().text()).contains("higher rank");
  }
}
