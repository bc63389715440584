package org.rankwise.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.MixtureForms;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.GaussianMixturePrior;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;
import org.rankwise.prior.SmoothPrior;

class OwnMixturePriorTest {
  private static final double[][] Y = {{1.9, -0.2, 0.4}, {0.1, 0.3, -2.5}};
  private static final double FREEDOM = 3;

  /** A multivariate Student law on each column of whatever it is given. */
  private static class GroupDraws implements GaussianMixturePrior {
    @Override
    public DMatrixRMaj drawPrecision(DMatrixRMaj vectors, UniformRandomProvider random) {
      return Matrices.diagonal(
          Arrays.stream(Matrices.columnSquares(vectors))
              .map(
                  squares ->
                      Rng.gamma(random, (FREEDOM + vectors.numRows) / 2, (FREEDOM + squares) / 2))
              .toArray());
    }
  }

  private static final class Declared extends GroupDraws {
    @Override
    public boolean isOneSided() {
      return true;
    }
  }

  private static final class WithDensity extends GroupDraws implements SmoothPrior {
    private final boolean byPredictor;

    WithDensity(boolean byPredictor) {
      this.byPredictor = byPredictor;
    }

    @Override
    public double logDensity(DMatrixRMaj matrix, DMatrixRMaj gradient) {
      DMatrixRMaj vectors = byPredictor ? Matrices.transpose(matrix) : matrix;
      double[] squares = Matrices.columnSquares(vectors);
      double power = FREEDOM + vectors.numRows;
      for (int k = 0; k < matrix.getNumElements(); k++) {
        int group = byPredictor ? k / matrix.numCols : k % matrix.numCols;
        gradient.set(k, -power * matrix.get(k) / (FREEDOM + squares[group]));
      }
      return -power / 2 * Arrays.stream(squares).map(sum -> Math.log(FREEDOM + sum)).sum();
    }
  }

  private static Model model(Prior prior) {
    return Model.of(Table.of(Y))
        .scaling(Scaling.NONE)
        .likelihood(Likelihoods.gaussian(Noise.known(1)))
        .plus(Terms.regression("B", Table.of(Matrices.identity(2)), prior));
  }

  /** E(b | y) = y E(1 / (1 + w) | y), where y is N(0, 1 + 1 / w) given its row's gamma weight w. */
  private static double shrinkage(double[] row) {
    double squares = Arrays.stream(row).map(y -> y * y).sum();
    double mass = 0;
    double moment = 0;
    for (int node = 0; node < 4000; node++) {
      double w = 0.005 * (node + 0.5);
      double density =
          Math.pow(w, FREEDOM / 2 - 1)
              * Math.pow(1 + 1 / w, -row.length / 2.0)
              * Math.exp(-FREEDOM * w / 2 - squares * w / (2 + 2 * w));
      mass += density;
      moment += density / (1 + w);
    }
    return moment / mass;
  }

  @Test
  void scaleForEachPredictorGivesTheExactPosteriorMean() {
    for (Prior prior : List.of(new WithDensity(true), new Declared())) {
      // A second, empty factor term takes the sweep off its sufficient statistics.
      for (Model model :
          List.of(model(prior), model(prior).plus(Terms.lowRank("L", Priors.factors(0))))) {
        DMatrixRMaj mean =
            Mcmc.gibbs().threads(1).chains(1).draws(10_000).fit(model).term("B").mean();
        for (int k = 0; k < 6; k++) {
          // Four standard errors, at an sd of 0.9 and an effective size of 5000.
          assertThat(mean.get(k)).isCloseTo(Y[k / 3][k % 3] * shrinkage(Y[k / 3]), within(0.05));
        }
      }
    }
  }

  @Test
  void sidesAreToldApart() {
    Term term = model(Priors.normal()).terms().get(0);
    GaussianMixturePrior student = (GaussianMixturePrior) Priors.spectralStudent(1);
    assertThat(MixtureForms.of(term, student::drawPrecision, Table.of(Y)))
        .isEqualTo(new MixtureForms(true, true, false));
    assertThat(MixtureForms.of(term, new WithDensity(true), Table.of(Y)))
        .isEqualTo(new MixtureForms(true, false, false));
    assertThat(MixtureForms.of(term, new WithDensity(false), Table.of(Y)))
        .isEqualTo(new MixtureForms(false, true, false));
  }

  @Test
  void scaleForEachResponseIsLeftToNuts() {
    Model model = model(new WithDensity(false));
    assertThatThrownBy(() -> Mcmc.gibbs().fit(model))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("Engines that can: nuts");
    assertThat(Mcmc.suitedTo(model).chains(1).warmup(5).draws(5).fit(model).method())
        .isEqualTo("nuts");
  }

  @Test
  void drawsThatCanBeReadTwoWaysAreRefused() {
    assertThatThrownBy(() -> Mcmc.gibbs().fit(model(new GroupDraws())))
        .hasMessageContaining("isOneSided()");
  }

  @Test
  void falseClaimsAreRefused() {
    Prior independent =
        new GroupDraws() {
          @Override
          public boolean hasIndependentEntries() {
            return true;
          }
        };
    assertThatThrownBy(() -> Mcmc.gibbs().fit(model(independent)))
        .hasMessageContaining("hasIndependentEntries()");
    SmoothPrior halved =
        (matrix, gradient) -> {
          CommonOps_DDRM.scale(-1, matrix, gradient);
          return -Matrices.dot(matrix, matrix);
        };
    assertThatThrownBy(() -> Mcmc.lmc().fit(model(halved)))
        .hasMessageContaining("not the derivative");
  }
}
