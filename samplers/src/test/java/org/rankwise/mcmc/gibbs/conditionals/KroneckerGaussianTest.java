package org.rankwise.mcmc.gibbs.conditionals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Triangular;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.random.Rng;

/** The recursions against the Gaussian that has the whole Kronecker precision written out. */
class KroneckerGaussianTest {
  @ParameterizedTest
  @CsvSource({"1, 1", "2, 2", "5, 5", "5, 2"})
  void theMarginalLikelihoodIsThatOfTheDensePrecision(int order, int informed) {
    Rng rng = Rng.stream(order, informed);
    DesignMatrix.Spectrum spectrum = DesignMatrix.of(rng.normals(8, 3)).spectrum();
    DMatrixRMaj information = Dense.gram(rng.normals(informed, order));
    DMatrixRMaj prior = Dense.gram(rng.normals(order + 3, order));
    DMatrixRMaj current = rng.normals(3, order);
    DMatrixRMaj gradient = rng.normals(3, order);
    KroneckerGaussian conditional =
        new KroneckerGaussian(spectrum, information, prior, current, gradient);

    DMatrixRMaj curvature =
        CommonOps_DDRM.kron(Matrices.diagonal(spectrum.squares()), information, null);
    DMatrixRMaj linear = DMatrixRMaj.wrap(3 * order, 1, gradient.data.clone());
    Dense.addTimes(1, curvature, DMatrixRMaj.wrap(3 * order, 1, current.data), linear);
    DMatrixRMaj wholePrior = CommonOps_DDRM.kron(Matrices.identity(3), prior, null);
    DoubleUnaryOperator dense =
        logScale -> {
          DMatrixRMaj lower =
              Dense.cholesky(
                  CommonOps_DDRM.add(curvature, Math.exp(-2 * logScale), wholePrior, null));
          DMatrixRMaj whitened = Dense.solveLower(lower, linear);
          return 0.5 * (Matrices.dot(whitened, whitened) - Triangular.logDeterminant(lower))
              - 3 * order * logScale;
        };
    for (double logScale : new double[] {-3, -0.5, 2}) {
      assertThat(conditional.logMarginal(logScale) - conditional.logMarginal(0))
          .isCloseTo(dense.applyAsDouble(logScale) - dense.applyAsDouble(0), within(1e-7));
    }
  }
}
