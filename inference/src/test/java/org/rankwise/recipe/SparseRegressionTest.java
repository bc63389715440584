package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.rankwise.data.Table;
import org.rankwise.linalg.Dense;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Fixtures;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.random.Rng;

class SparseRegressionTest {
  private static final DMatrixRMaj X = Fixtures.read("rrpack/x.csv");
  private static final DMatrixRMaj Y = Fixtures.read("rrpack/y.csv");

  private static Model plain(DMatrixRMaj x, DMatrixRMaj y) {
    return Model.of(Table.of(y)).plus(Terms.regression("B", Table.of(x), Priors.factors()));
  }

  @Test
  void rrrMatchesRrpack() {
    Estimate fit = SparseRegression.rrr().rank(3).fit(plain(X, Y));

    assertThat(fit.term("B").mean().data)
        .containsExactly(Fixtures.read("rrpack/rrr-coef.csv").data, within(1e-9));
    assertThat(2 * fit.objective()).isCloseTo(567.972548932, within(1e-6));
  }

  @Test
  void rrrRecoversTheRankAndTheHoles() {
    Rng rng = Rng.stream(2);
    DMatrixRMaj signal = Dense.times(X, Fixtures.lowRank(15, 8, 2, rng));
    CommonOps_DDRM.add(signal, 100);
    DMatrixRMaj y = Fixtures.observe(signal, 0.01, 0.2, rng);

    Estimate fit = SparseRegression.rrr().fit(Models.regression(Table.of(X), Table.of(y)));

    assertThat(fit.converged()).isTrue();
    assertThat(fit.rank("B")).isEqualTo(2);
    assertThat(fit.fitted().mean().data).containsExactly(signal.data, within(0.05));
  }
}
