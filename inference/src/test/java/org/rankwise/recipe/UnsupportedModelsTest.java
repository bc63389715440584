package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.prior.Sparsity;

/** The regression recipes minimise plain squares, so none may ignore weights or a likelihood. */
class UnsupportedModelsTest {
  static Stream<Recipe> recipes() {
    return Stream.of(
        SparseRegression.rrr(),
        SparseRegression.srrr(),
        SparseRegression.adaptiveSrrr(),
        SparseRegression.jrrs(),
        SparseRegression.twoWay(),
        LayeredRegression.sparseSvd(),
        LayeredRegression.sess(),
        LayeredRegression.coss(Corruption.none()),
        LayeredRegression.manifold(),
        RobustAndRank.robust(),
        RobustAndRank.robustWhitened(Sparsity.HARD),
        RobustAndRank.trimmedRows(1),
        RobustAndRank.stars(),
        RobustAndRank.nuclear(),
        SparseRegression.varying("1"),
        Recipe.augmentedRrr());
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void weightsAndCountsAreRefusedWithAMethodThatTakesThem(Recipe recipe) {
    DMatrixRMaj ones = Matrices.filled(20, 3, 1);
    Model model = Regressions.standardised(Rng.stream(1).normals(20, 2), ones);
    assertThatThrownBy(() -> recipe.fit(model.weights(Table.of(Matrices.scaled(ones, 2)))))
        .hasMessageContainingAll("weights", "sampler");
    for (Likelihood likelihood : List.of(Likelihoods.bernoulli(), Likelihoods.poisson())) {
      assertThatThrownBy(() -> recipe.fit(model.likelihood(likelihood)))
          .hasMessageContainingAll("Gaussian", "sampler");
    }
  }

  @Test
  void foldsAreRefusedExactlyWhereNothingIsLeftToChoose() {
    Table x = Table.of(Rng.stream(1).normals(12, 2));
    Table y = Table.of(Rng.stream(2).normals(12, 3));
    for (Recipe idle :
        List.of(
            SparseRegression.rrr(),
            SparseRegression.srrr().rank(1).lambda(1),
            RobustAndRank.stars(RobustAndRank.Selector.CV).rank(1),
            TwoStep.completion().recipe().lambda(1))) {
      assertThatThrownBy(() -> idle.folds(3).fit(Models.regression(x, y)))
          .hasMessageContaining("takes no folds");
    }
    Recipe covariates = TwoStep.completion().rowCovariates(x).recipe().lambda(1).folds(3);
    assertThat(covariates.fit(Model.of(y)).tuningPaths()).hasSize(1);
  }
}
