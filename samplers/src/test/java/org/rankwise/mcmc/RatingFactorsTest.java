package org.rankwise.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.MeanDraw;
import org.rankwise.core.draws.MeanSurface;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.model.Models;
import org.rankwise.prior.Priors;

/** Even users rate rare items 1 higher than the level of 3, and odd users 1 lower. */
class RatingFactorsTest {
  private static final int USERS = 60;
  private static final int ITEMS = 200;
  private static final int COMMON = 15;
  private static final Table RATINGS = ratings();
  private static final Posterior FIT =
      Mcmc.gibbs().chains(2).warmup(100).draws(100).fit(Models.ratings(RATINGS));

  private static Table ratings() {
    Rng rng = Rng.stream(1);
    DMatrixRMaj y = Matrices.filled(USERS, ITEMS, Double.NaN);
    for (int i = 0; i < USERS; i++) {
      for (int j = 0; j < ITEMS; j++) {
        if (rng.nextDouble() < (j < COMMON ? 0.7 : 0.04)) {
          y.set(i, j, (j < COMMON ? 4 : 3 + taste(i)) + 0.3 * rng.normal());
        }
      }
    }
    return Table.of(y);
  }

  private static double taste(int user) {
    return user % 2 == 0 ? 1 : -1;
  }

  @Test
  void onlySparseTablesGetThem() {
    assertThat(FIT.model().terms().get(2).prior()).contains(Priors.ratingFactors());
    assertThat(Models.ratings(Table.of(Rng.stream(1).normals(5, 4))).terms().get(2).prior())
        .contains(Priors.factors());
  }

  @Test
  void anUnseenItemIsLikeTheRareOnes() {
    double error =
        IntStream.range(0, USERS)
            .mapToDouble(
                i ->
                    FIT.predictCell(RATINGS.rowNames().get(i), "new", 0.9).summary().estimate()
                        - (3 + taste(i)))
            .map(Math::abs)
            .average()
            .orElseThrow();
    // Ignoring the users' tastes would give 1.
    assertThat(error).isLessThan(0.4);
  }

  @Test
  void theInterceptIsAnItemsLevelForANewUser() {
    DMatrixRMaj byItem = CommonOps_DDRM.sumCols(FIT.contribution(Models.LATENT).mean(), null);
    assertThat(CommonOps_DDRM.elementMaxAbs(byItem)).isLessThan(1e-9);
    assertThat(FIT.predictCell("new", RATINGS.columnNames().get(0), 0.9).summary().estimate())
        .isCloseTo(4, within(0.25));
  }

  @Test
  void theMeanDrawIsFarNearerTheMeanThanAFewDraws() {
    DrawFit fit = DrawFit.of(FIT);
    Draw mean = MeanDraw.of(FIT.model(), fit.fullDraws()).orElseThrow();
    assertThat(distance(MeanSurface.of(FIT.model()).block(mean, 0, USERS)))
        .isLessThan(0.05 * distance(fit.thinned(20).fitted().mean()));
  }

  private static double distance(DMatrixRMaj estimate) {
    DMatrixRMaj gap = CommonOps_DDRM.subtract(estimate, FIT.fitted().mean(), null);
    return Matrices.dot(gap, gap);
  }
}
