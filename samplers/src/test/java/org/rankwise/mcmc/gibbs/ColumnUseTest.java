package org.rankwise.mcmc.gibbs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

class ColumnUseTest {
  @Test
  void columnsThatWereInUseDuringWarmUpRaiseTheCapThoughIdleAtItsEnd() {
    Rng rng = Rng.stream(1);
    DMatrixRMaj y = rng.normals(80, 70);
    Dense.addOuter(1, rng.normals(80, 7), rng.normals(70, 7), y);
    Problem problem = Problem.of(Model.of(Table.of(y)).plus(Terms.lowRank("L", Priors.factors())));
    int[] caps = {8};
    GibbsSampler chain = new GibbsSampler(new Sweep(problem, 1), caps, null, rng);
    for (int sweep = 0; sweep < 150; sweep++) {
      chain.sweep(true);
    }

    chain.state().terms.get(0).right.zero();

    assertThat(chain.use().now(0)).isZero();
    assertThat(RankSearch.raise(caps, List.of(chain))).isTrue();
    assertThat(caps).containsExactly(16);
    assertThat(chain.use().peak(0)).isZero();
  }
}
