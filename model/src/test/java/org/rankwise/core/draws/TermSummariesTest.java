package org.rankwise.core.draws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.fit.Components;
import org.rankwise.fit.Fit;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

class TermSummariesTest {
  private static final Outcome OUTCOME = new Outcome("test", true, 0, List.of());

  @Test
  void componentsAreThoseOfTheFormedMeanHoweverTheDrawsAreRotated() {
    Rng rng = Rng.stream(1);
    Table y = Table.of(rng.normals(60, 30));
    y = y.withSets(Partition.of(List.of("up", "down"), 25, 35), y.columnSets());
    DMatrixRMaj left = rng.normals(60, 3);
    DMatrixRMaj right = rng.normals(30, 3);
    double[] variances = rng.doubles(60, 0.5, 2).toArray();
    List<Draw> draws = new ArrayList<>();
    for (int s = 0; s < 40; s++) {
      DMatrixRMaj rotation = Dense.svd(rng.normals(3, 3)).left();
      DMatrixRMaj scores = Matrices.scaled(rng.normals(60, 3), 0.2);
      DMatrixRMaj loadings = Matrices.scaled(rng.normals(30, 3), 0.2);
      Dense.addTimes(1, left, rotation, scores);
      Dense.addTimes(1, right, rotation, loadings);
      draws.add(new Draw(List.of(new Factors(scores, loadings)), variances));
    }
    Fit fit =
        new DrawFit(Model.of(y).plus(Terms.lowRank("L", Priors.factors())), OUTCOME, draws, draws);
    DMatrixRMaj mean = fit.term("L").mean();
    Arrays.setAll(
        mean.data, k -> mean.data[k] / Math.sqrt(variances[(k < 25 * 30 ? 0 : 30) + k % 30]));
    Svd formed = Dense.svd(mean).truncated(3);
    Components found = fit.components("L");
    assertThat(found.values()).containsExactly(formed.values(), within(1e-6));
    assertThat(Dense.outer(found.scores(), found.loadings()).data)
        .containsExactly(Dense.outer(formed.left(), formed.right()).data, within(1e-5));
  }

  @Test
  void aPredictorsMeanAddsNothingToItsShareOfVariance() {
    Table x = Table.of(new double[][] {{99}, {99}, {101}, {101}});
    // The slope of 3 explains 9 of a variance of 10.
    Table y = Table.of(new double[][] {{-4}, {-2}, {2}, {4}});
    Model model =
        Model.of(y).plus(Terms.intercept()).plus(Terms.regression("B", x, Priors.normal()));
    List<Factors> terms =
        List.of(
            new Factors(null, Matrices.filled(1, 1, -300)),
            new Factors(null, Matrices.filled(1, 1, 3)));
    List<Draw> draws = List.of(new Draw(terms, new double[] {1}));
    assertThat(new DrawFit(model, OUTCOME, draws, draws).varianceShares("B").mean().get(0, 0))
        .isCloseTo(0.9, within(1e-12));
  }
}
