package org.rankwise.spillover.equations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.numerics.glm.Logistic;

class EstimatingEquationsTest {
  private static final List<Feature> CONFOUNDERS =
      List.of(new Feature("z", false, 0, List.of(0)), new Feature("x", false, 0, List.of(1)));

  /** It lacks z, so that the weights matter to the doubly robust estimator. */
  private static final List<Feature> OUTCOME =
      List.of(
          CONFOUNDERS.get(1),
          new Feature("a", true, 0, List.of()),
          new Feature("s", false, 1, List.of()));

  private static Tilt tilt(Units units) {
    return new Tilt(units, new double[] {Double.NaN, Double.NaN}, new double[2]);
  }

  private static List<Linearised> estimates(Units units, boolean sandwich) {
    PolicyMeans means =
        new PolicyMeans(
            units,
            List.of(new TreatmentModel(units, CONFOUNDERS)),
            List.of(new OutcomeModel(units, OUTCOME)),
            units.incomplete() > 0 ? tilt(units) : null,
            false);
    return Stream.of(Estimator.WEIGHTING, Estimator.REGRESSION, Estimator.DOUBLY_ROBUST)
        .flatMap(estimator -> means.under(0.45, new double[2], estimator, sandwich).stream())
        .map(PolicyMeans.Mean::estimate)
        .toList();
  }

  /** Integrates over a standard normal z on a fine grid. */
  private static double integral(DoubleUnaryOperator integrand) {
    return IntStream.rangeClosed(-400, 400)
        .mapToDouble(k -> k / 50.0)
        .map(z -> integrand.applyAsDouble(z) * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI) / 50)
        .sum();
  }

  private static double linear(Map<String, Linearised> model, String level, Units units, int j) {
    return model.get(level).value()
        + model.get("z").value() * units.confounders().get(j, 0)
        + model.get("x").value() * units.confounders().get(j, 1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aClustersInfluenceIsWhatRefittingWithAndWithoutItShows(boolean holes) {
    int clusters = 600;
    Units units = Villages.simulate(clusters, 6, holes, 1);
    List<Linearised> whole = estimates(units, true);
    double[] misses = new double[whole.size()];
    double[] sizes = new double[whole.size()];
    for (int i = 0; i < 10; i++) {
      int own = i;
      List<Linearised> without =
          estimates(
              units.select(IntStream.range(0, clusters).filter(k -> k != own).toArray()), false);
      List<Linearised> twice =
          estimates(
              units.select(
                  IntStream.rangeClosed(0, clusters).map(k -> k < clusters ? k : own).toArray()),
              false);
      for (int k = 0; k < misses.length; k++) {
        double change = (twice.get(k).value() - without.get(k).value()) / 2;
        misses[k] += Math.pow(change - whole.get(k).influence()[i], 2);
        sizes[k] += change * change;
      }
    }
    // The sandwich holds the instruments, their weights and the variance ratio fixed.
    for (int k = 0; k < misses.length; k++) {
      assertThat(Math.sqrt(misses[k] / sizes[k])).as("estimate " + k).isLessThan(0.06);
    }
  }

  @Test
  void theTreatmentModelMaximisesTheIntegratedLikelihoodOfLargeClusters() {
    Units units = Villages.simulate(8, 300, false, 2);
    TreatmentModel model = new TreatmentModel(units, CONFOUNDERS);
    Map<String, Linearised> fitted = model.coefficients();
    double sigma = fitted.get("(Cluster sd)").value();
    double probability =
        integral(
            z ->
                units
                    .members(0)
                    .mapToDouble(
                        j ->
                            (2 * units.treated()[j] - 1)
                                * (linear(fitted, "(Intercept)", units, j) + sigma * z))
                    .map(Logistic::probability)
                    .reduce(1, (a, b) -> a * b));
    double[] logs = model.logLikelihoods(model.parameters());
    assertThat(model.converged()).isTrue();
    assertThat(logs[0]).isCloseTo(Math.log(probability), within(1e-6));
    for (int k = 0; k < 8; k++) {
      double[] moved = model.parameters().clone();
      moved[k / 2] += k % 2 == 0 ? 1e-3 : -1e-3;
      assertThat(Arrays.stream(model.logLikelihoods(moved)).sum())
          .isLessThan(Arrays.stream(logs).sum());
    }
  }

  @Test
  void theJointPropensityIsTheIntegralOfItsFourCells() {
    Units units = Villages.simulate(40, 8, true, 3);
    TreatmentModel model = new TreatmentModel(units, CONFOUNDERS);
    Tilt tilt = tilt(units);
    Map<String, Linearised> delta = model.coefficients();
    Map<String, Linearised> gamma = tilt.coefficients(List.of("z", "x"));
    int[] complete = IntStream.range(0, units.count()).filter(j -> units.complete()[j]).toArray();
    int unit = complete[0];
    int others = units.treatedIn(0) - units.treated()[unit];
    double expected =
        integral(
            z -> {
              double own = 0;
              double[] arms = new double[2];
              for (int j : complete) {
                double e =
                    Logistic.probability(
                        linear(delta, "(Intercept)", units, j)
                            + delta.get("(Cluster sd)").value() * z);
                double[] pi = {
                  Logistic.probability(-linear(gamma, "(Untreated)", units, j)),
                  Logistic.probability(-linear(gamma, "(Treated)", units, j))
                };
                double total = (1 - e) / pi[0] + e / pi[1];
                arms[0] += (1 - e) / pi[0] / total / pi[units.treated()[j]];
                arms[1] += e / pi[1] / total / pi[units.treated()[j]];
                own = j == unit ? (units.treated()[j] == 1 ? e : 1 - e) / total : own;
              }
              double mean = arms[1] / (arms[0] + arms[1]);
              return own * Math.pow(mean, others) * Math.pow(1 - mean, units.size(0) - 1 - others);
            });
    assertThat(unit).isLessThan(units.size(0));
    assertThat(Propensity.of(units, model, tilt, true).logs()[unit])
        .isCloseTo(Math.log(expected), within(1e-6));
  }

  @Test
  void theTiltIsRecoveredFromTheOutcomes() {
    Tilt tilt = tilt(Villages.simulate(1000, 20, true, 4));
    Map<String, Linearised> found = tilt.coefficients(List.of("z", "x"));
    Map.of(
            "z",
            Villages.TILT[0],
            "x",
            Villages.TILT[1],
            "(Untreated)",
            -1.2,
            "(Treated)",
            -1.2 - Math.log(2))
        .forEach(
            (name, truth) -> {
              assertThat(found.get(name).sd()).isLessThan(0.05);
              assertThat(found.get(name).value())
                  .isCloseTo(truth, within(4 * found.get(name).sd()));
            });
    assertThat(tilt.agreement()).isGreaterThan(0.001);
  }

  @Test
  void aPolicysMomentsAreSumsOverEveryAssignment() {
    Units units = Villages.simulate(3, 7, false, 5);
    Policy policy = new Policy(units, 0.3, new double[] {0.5, -1});
    int size = units.size(0);
    Feature own = new Feature("a", true, 0, List.of());
    double[] chances =
        units.members(0).mapToDouble(j -> policy.mean(own, 0, j, OwnTreatment.POLICY)).toArray();
    assertThat(StatUtils.mean(chances)).isCloseTo(0.3, within(1e-10));
    DMatrixRMaj x = units.confounders();
    assertThat(Math.log(chances[0] / (1 - chances[0]) * (1 - chances[1]) / chances[1]))
        .isCloseTo(0.5 * (x.get(0, 0) - x.get(1, 0)) - x.get(0, 1) + x.get(1, 1), within(1e-10));
    for (int power = 1; power <= Feature.HIGHEST_POWER; power++) {
      double[] sums = new double[2];
      for (int treated = 0; treated < 1 << size; treated++) {
        double term = Math.pow((double) Integer.bitCount(treated) / size, power);
        for (int j = 0; j < size; j++) {
          term *= (treated >> j & 1) == 1 ? chances[j] : 1 - chances[j];
        }
        sums[treated & 1] += term;
      }
      Feature share = new Feature("s", false, power, List.of());
      assertThat(policy.mean(share, 0, 0, OwnTreatment.POLICY))
          .isCloseTo(sums[0] + sums[1], within(1e-12));
      assertThat(policy.mean(share, 0, 0, OwnTreatment.TREATED))
          .isCloseTo(sums[1] / chances[0], within(1e-12));
      assertThat(policy.mean(new Feature("as", true, power, List.of()), 0, 0, OwnTreatment.POLICY))
          .isCloseTo(sums[1], within(1e-12));
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void calibratedWeightsArePositiveSumToOneAndZeroEachEntry(long seed) {
    DMatrixRMaj c = Rng.stream(seed).normals(60, 3);
    CommonOps_DDRM.add(c, 0.4);
    Matrices.setColumn(c, 2, Matrices.column(Matrices.scaled(c, 1e6), 0));
    double[] weights = EmpiricalLikelihood.weights(c.get2DData(), new double[3]).orElseThrow();
    assertThat(StatUtils.min(weights)).isPositive();
    assertThat(StatUtils.sum(weights)).isCloseTo(1, within(1e-7));
    assertThat(Matrices.dot(weights, Matrices.column(c, 0))).isCloseTo(0, within(1e-7));
    assertThat(Matrices.dot(weights, Matrices.column(c, 1))).isCloseTo(0, within(1e-7));
    Matrices.setColumn(c, 1, Arrays.stream(Matrices.column(c, 1)).map(Math::abs).toArray());
    assertThat(EmpiricalLikelihood.weights(c.get2DData(), new double[3])).isEmpty();
  }
}
