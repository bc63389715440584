package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Backend;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.variational.VariationalBayes;

/** One model that is large enough for its products and decompositions to leave Java. */
class BothBackendsTest {
  private static final int ROWS = 400;
  private static final int PREDICTORS = 40;
  private static final int RESPONSES = 70;

  private final Random random = new Random(1);
  private final DMatrixRMaj x = normals(ROWS, PREDICTORS);
  private final DMatrixRMaj truth =
      CommonOps_DDRM.mult(normals(PREDICTORS, 3), normals(3, RESPONSES), null);
  private final Model model = Models.regression(Table.of(x), responses());

  @BeforeEach
  void requireOpenBlas() {
    // A command that an earlier test ran may have chosen Java.
    Backend.AUTO.select();
    assumeTrue(Backend.inUse() == Backend.OPENBLAS, "OpenBLAS does not load here.");
  }

  @AfterEach
  void restoreBackEnd() {
    Backend.AUTO.select();
  }

  @Test
  void gibbsAgreesWithinMonteCarloError() {
    // Two means of 150 draws each differ by about sqrt(2 / 150) = 0.12 posterior sd.
    assertAgree(Mcmc.gibbs().chains(1).warmup(60).draws(150)::fit, 0.25);
  }

  @Test
  void variationalBayesFindsTheSameOptimum() {
    assertAgree(VariationalBayes.meanField()::fit, 0.25);
  }

  /** The fits must be closer to each other than this share of their error, and recover B. */
  private void assertAgree(Function<Model, Fit> engine, double share) {
    Backend.JAVA.select();
    Fit plain = engine.apply(model);
    Backend.OPENBLAS.select();
    Fit fast = engine.apply(model);

    DMatrixRMaj estimate = fast.term(Models.COEFFICIENTS).mean();
    double error = distance(estimate, truth);
    // Least squares without the low rank would err by about sqrt(3 / 320) = 0.1.
    assertThat(error).isLessThan(0.05);
    assertThat(distance(plain.term(Models.COEFFICIENTS).mean(), estimate))
        .isLessThan(share * error);
    for (Fit fit : new Fit[] {plain, fast}) {
      assertThat(fit.rank(Models.COEFFICIENTS)).isEqualTo(3);
      assertThat(fit.rank(Models.LATENT)).isEqualTo(2);
    }
  }

  private Table responses() {
    DMatrixRMaj y = normals(ROWS, RESPONSES);
    CommonOps_DDRM.multAdd(x, truth, y);
    CommonOps_DDRM.multAdd(normals(ROWS, 2), normals(2, RESPONSES), y);
    Arrays.setAll(y.data, k -> random.nextDouble() < 0.1 ? Double.NaN : y.data[k]);
    return Table.of(y);
  }

  private DMatrixRMaj normals(int rows, int columns) {
    return RandomMatrices_DDRM.rectangleGaussian(rows, columns, 0, 1, random);
  }

  private static double distance(DMatrixRMaj a, DMatrixRMaj b) {
    return Math.sqrt(
        IntStream.range(0, a.data.length)
            .mapToDouble(k -> Math.pow(a.data[k] - b.data[k], 2))
            .average()
            .orElseThrow());
  }
}
