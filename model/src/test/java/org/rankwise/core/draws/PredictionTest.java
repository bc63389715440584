package org.rankwise.core.draws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Block;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Prediction;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

/** Predictions from fits whose draws are set by hand, against closed forms and quadrature. */
class PredictionTest {
  private static final double NAN = Double.NaN;
  private static final double Z = 1.959963984540054;
  private static final Outcome OUTCOME = new Outcome("test", true, 0, List.of());
  private static final List<String> COLUMNS = List.of("a", "b", "c");
  private static final double[] LEVELS = {10, 20, 60};
  private static final double[] LOADINGS = {2, 1, -3};
  private static final double[] VARIANCES = {1, 0.25, 4};
  private static final Table Y =
      Table.of(new double[][] {{11, NAN, NAN}, {8, 19, 63}})
          .withNames(List.of("r1", "r2"), COLUMNS);

  @Test
  void mixtureQuantilesAreExactEvenWhenTheComponentsAreFarApart() {
    Rng rng = Rng.stream(1);
    for (int trial = 0; trial < 300; trial++) {
      int count = 1 + rng.nextInt(30);
      double[] means = Matrices.scaled(rng.normals(count, 1), Math.exp(3 * rng.normal())).data;
      double[] variances =
          DoubleStream.generate(() -> Math.exp(2 * rng.normal())).limit(count).toArray();
      double level = List.of(0.1, 0.5, 0.95, 0.999999).get(trial % 4);
      Summary summary = new NormalMixture(means, variances).summary(level);
      DoubleUnaryOperator cdf =
          y ->
              IntStream.range(0, count)
                  .mapToDouble(
                      s ->
                          new NormalDistribution(null, means[s], Math.sqrt(variances[s]))
                              .cumulativeProbability(y))
                  .average()
                  .orElseThrow();
      assertThat(cdf.applyAsDouble(summary.lower()))
          .isCloseTo((1 - level) / 2, withinPercentage(0.02));
      assertThat(1 - cdf.applyAsDouble(summary.upper()))
          .isCloseTo((1 - level) / 2, withinPercentage(0.02));
    }
  }

  @Test
  void seenCellsMatchTheTableAndUnseenRowsThePrior() {
    Fit fit = fit(Likelihoods.gaussian(), 2);
    assertThat(fit.predictCell("r1", "c", 0.95))
        .isEqualTo(new Prediction(fit.imputed().summary(0, 2, 0.95), false, false));
    assertNormal(fit.imputed().summary(0, 2, 0.95), 60 - 3 * 0.5, 4);
    Prediction unseen = fit.predictCell("new", "c", 0.95);
    assertThat(List.of(unseen.unseenRow(), unseen.unseenColumn())).containsExactly(true, false);
    assertNormal(unseen.summary(), 60, 9 + 4);
  }

  @Test
  void anUnseenColumnIsAnyFittedOne() {
    Fit fit = fit(Likelihoods.gaussian(), 2);
    Prediction column = fit.predictCell("r2", "new", 0.95);
    double[] means = {8, 19, 63};
    assertThat(column.unseenColumn()).isTrue();
    assertThat(column.summary().estimate()).isCloseTo(30, within(1e-12));
    assertThat(Math.pow(column.summary().sd(), 2))
        .isCloseTo(StatUtils.populationVariance(means) + StatUtils.mean(VARIANCES), within(1e-9));
    assertThat(Math.pow(fit.predictCell("new", "new", 0.95).summary().sd(), 2))
        .isCloseTo(StatUtils.populationVariance(LEVELS) + 14 / 3.0 + 1.75, within(1e-9));
  }

  @Test
  void anUnseenRowOfALinkedTableIsAnyRowOfItsSet() {
    Table linked = Block.link(List.of(new Block("up", "all", Y), new Block("down", "all", Y)));
    Draw draw =
        new Draw(
            List.of(new Factors(column(1, 3, 10, 30), column(LOADINGS))),
            new double[] {1, 1, 1, 4, 4, 4});
    Fit fit = repeated(Model.of(linked).plus(Terms.lowRank("L", Priors.factors())), draw, 2);
    Summary summary = fit.predictCell("down:new", "b", 0.95).summary();
    assertThat(summary.estimate()).isEqualTo(20);
    assertThat(summary.sd()).isCloseTo(Math.sqrt(100 + 4), within(1e-12));
    assertThat(fit.predictCell("new", "b", 0.95).summary().estimate()).isEqualTo(11);
  }

  @Test
  void aNewRowIsTheConditionalOfItsJointNormal() {
    Table rows =
        Table.of(new double[][] {{5, 13}, {5, NAN}})
            .withNames(List.of("n1", "n2"), List.of("extra", "a"));
    Estimates estimates = fit(Likelihoods.gaussian(), 2).predictRows(rows);
    // Var(a) = 5, Cov(a, c) = -6 and Var(c) = 13.
    assertNormal(estimates.summary(0, 2, 0.95), 60 - 6.0 / 5 * 3, 13 - 36.0 / 5);
    assertNormal(estimates.summary(1, 2, 0.95), 60, 13);
    assertThat(estimates.mean().get(0, 2)).isCloseTo(56.4, within(1e-12));
    Summary point = fit(Likelihoods.gaussian(), 1).predictRows(rows).summary(0, 2, 0.95);
    assertThat(point.estimate()).isCloseTo(56.4, within(1e-12));
    assertThat(point.sd()).isNaN();
  }

  @Test
  void predictorsShiftANewRowAndAreMatchedByName() {
    Table x = Table.of(new double[][] {{1}, {3}}).withNames(Y.rowNames(), List.of("x"));
    Fit plain = fit(Likelihoods.gaussian(), 2);
    List<Factors> terms = new ArrayList<>(draw().terms());
    terms.add(new Factors(null, column(1, 0, 5)));
    Fit fit =
        repeated(
            plain.model().plus(Terms.regression("B", x, Priors.normal())),
            new Draw(terms, VARIANCES),
            2);
    Table rows = Table.of(new double[][] {{15}}).withNames(List.of("n"), List.of("a"));
    Table newX = Table.of(new double[][] {{9}, {2}}).withNames(List.of("other", "n"), List.of("x"));
    assertNormal(fit.predictRows(rows, newX).summary(0, 2, 0.95), 66.4, 13 - 36.0 / 5);
    // With no predictors given, they are any fitted row's: mean 2 and variance 1.
    assertThat(fit.predictCell("new", "c", 0.95).summary().sd())
        .isCloseTo(Math.sqrt(25 + 13), within(1e-12));
    assertThatThrownBy(() -> fit.predictRows(rows)).hasMessageContaining("has predictors");
    assertThatThrownBy(() -> fit.predictRows(rows, x)).hasMessageContaining("'n'");
    assertThatThrownBy(() -> fit.predictRows(newX, newX)).hasMessageContaining("share no column");
  }

  @Test
  void heavyTailsDiscountAnOutlierAsQuadratureSays() {
    Likelihood student = Likelihoods.studentT();
    double[] row = {40, 20.6, NAN};
    double mass = 0;
    double moment = 0;
    for (double z = -8; z < 8; z += 0.001) {
      double density =
          Math.exp(
              -z * z / 2
                  + student.logDensity(row[0], 10 + 2 * z, 1)
                  + student.logDensity(row[1], 20 + z, 0.25));
      mass += density;
      moment += z * density;
    }
    Table rows = Table.of(new double[][] {row}).withNames(List.of("n"), COLUMNS);
    // The case means have an sd near 0.5, so 2000 of them err by about 0.01.
    assertThat(fit(student, 2000).predictRows(rows).mean().get(0, 2))
        .isCloseTo(60 - 3 * moment / mass, within(0.05));
    // A simulated 80% end of t(4) errs by about 0.04 scales.
    assertThat(fit(student, 2).imputed().summary(0, 0, 0.8).upper())
        .isCloseTo(11 + new TDistribution(4).inverseCumulativeProbability(0.9), within(0.15));
  }

  @Test
  void aBoundedMeanIsAveragedOverTheUnknownFactors() {
    Fit fit = fit(Likelihoods.quasi(1, 10), 2);
    // E min(10, 10 + 2 z) = 10 - 2 / sqrt(2 pi); the kink slows the quadrature.
    assertThat(fit.predict(Y).mean().get(0, 0))
        .isCloseTo(10 - 2 / Math.sqrt(2 * Math.PI), within(0.03));
    assertThatThrownBy(() -> fit.predictRows(Y)).hasMessageContaining("fit again");
  }

  @Test
  void eachImputationIsOneJointDrawPlusNoise() {
    Rng rng = Rng.stream(2);
    List<Draw> draws = new ArrayList<>();
    for (int s = 0; s < 2000; s++) {
      draws.add(
          new Draw(
              List.of(draw().terms().get(0), new Factors(rng.normals(2, 1), column(LOADINGS))),
              VARIANCES));
    }
    Fit fit = new DrawFit(fit(Likelihoods.gaussian(), 1).model(), OUTCOME, draws, draws);
    List<Table> tables = List.copyOf(fit.imputations(2000, 7));
    double[] b = tables.stream().mapToDouble(table -> table.get(0, 1)).toArray();
    double[] c = tables.stream().mapToDouble(table -> table.get(0, 2)).toArray();
    // The standard errors are 0.11 and 0.41.
    assertThat(new Covariance().covariance(b, c)).isCloseTo(-3, within(0.45));
    assertThat(StatUtils.variance(c)).isCloseTo(13, within(1.6));
    assertThat(tables).allMatch(table -> table.get(0, 0) == 11 && table.observations() == 6);
    assertThat(fit.imputations(2000, 7).get(5).get(0, 1)).isEqualTo(b[5]);
    assertThat(fit.imputations(2000, 8).get(5).get(0, 1)).isNotEqualTo(b[5]);
  }

  @Test
  void aBillionCellTableIsNeverFormed() {
    Table y = Table.builder(numbers(100_000), numbers(10_000)).add(0, 0, 1).build();
    Rng rng = Rng.stream(3);
    Factors factors = new Factors(rng.normals(100_000, 2), rng.normals(10_000, 2));
    Draw draw = new Draw(List.of(factors), Matrices.filled(10_000, 1, 1).data);
    Fit fit = repeated(Model.of(y).plus(Terms.lowRank("L", Priors.factors())), draw, 2);
    assertNormal(fit.predictCell("99999", "9999", 0.95).summary(), factors.entry(99_999, 9_999), 1);
    assertThat(fit.predictCell("new", "new", 0.95).summary().sd())
        .isCloseTo(Math.sqrt(3), within(0.05));
    assertThatThrownBy(() -> fit.imputations(1, 1)).hasMessageContaining("chosen cells");
  }

  private static void assertNormal(Summary summary, double mean, double variance) {
    double sd = Math.sqrt(variance);
    assertThat(new double[] {summary.estimate(), summary.sd(), summary.lower(), summary.upper()})
        .containsExactly(new double[] {mean, sd, mean - Z * sd, mean + Z * sd}, within(1e-7));
  }

  private static Fit fit(Likelihood likelihood, int draws) {
    Model model = Model.of(Y).likelihood(likelihood).plus(Terms.intercept());
    return repeated(model.plus(Terms.lowRank("L", Priors.factors())), draw(), draws);
  }

  private static Draw draw() {
    return new Draw(
        List.of(new Factors(null, column(LEVELS)), new Factors(column(0.5, -1), column(LOADINGS))),
        VARIANCES);
  }

  private static Fit repeated(Model model, Draw draw, int times) {
    List<Draw> draws = Collections.nCopies(times, draw);
    return new DrawFit(model, OUTCOME, draws, draws);
  }

  private static DMatrixRMaj column(double... values) {
    return DMatrixRMaj.wrap(values.length, 1, values);
  }

  private static List<String> numbers(int count) {
    return IntStream.range(0, count).mapToObj(Integer::toString).toList();
  }
}
