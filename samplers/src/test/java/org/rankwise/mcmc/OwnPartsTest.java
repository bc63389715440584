package org.rankwise.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.fit.NewRows;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.AugmentedLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.likelihood.ParametricLikelihood;
import org.rankwise.model.Design;
import org.rankwise.model.Designs;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Parameter;
import org.rankwise.prior.Priors;
import org.rankwise.prior.ScaleLaw;
import org.rankwise.prior.SidePrior;
import org.rankwise.prior.Sides;

/** A user's own parts: their mistakes are named, and new rows and twins respect them. */
class OwnPartsTest {
  private static final int ROWS = 60;
  private static final Mcmc SHORT = Mcmc.gibbs().chains(1).warmup(100).draws(100);
  private static final Model LEVELS = Model.of(Table.of(oneFactor())).plus(Terms.intercept());

  /** Student-t noise, whose {@code given} and weights may be wrong. */
  private record Tails(
      double freedom, double weightFactor, DoubleFunction<Likelihood> maker, int guesses)
      implements ParametricLikelihood, AugmentedLikelihood {
    static Tails of(double freedom, double weightFactor) {
      return new Tails(freedom, weightFactor, other -> of(other, weightFactor), 1);
    }

    @Override
    public List<Parameter> parameters() {
      return List.of(Parameter.positive("freedom", 5, ScaleLaw.logNormal(1)));
    }

    @Override
    public Likelihood given(double[] values) {
      return maker.apply(values[0]);
    }

    @Override
    public Optional<double[]> guess(double[] observations) {
      return Optional.of(new double[guesses]);
    }

    @Override
    public Noise noise() {
      return Likelihoods.studentT().noise();
    }

    @Override
    public double logDensity(double observed, double mean, double variance) {
      return Likelihoods.studentT(freedom, noise()).logDensity(observed, mean, variance);
    }

    @Override
    public double sample(double mean, double variance, UniformRandomProvider random) {
      return Likelihoods.studentT(freedom, noise()).sample(mean, variance, random);
    }

    @Override
    public void augment(
        double observed,
        double mean,
        double variance,
        double power,
        UniformRandomProvider random,
        double[] into) {
      ((AugmentedLikelihood) Likelihoods.studentT(freedom, noise()))
          .augment(observed, mean, variance, power, random, into);
      into[1] *= weightFactor;
    }
  }

  private record Side(double level, IntToDoubleFunction precisions) implements SidePrior {
    @Override
    public double mean(int row, double[] values) {
      return level;
    }

    @Override
    public double precision(int row, double[] values) {
      return precisions.applyAsDouble(row);
    }
  }

  private static DMatrixRMaj oneFactor() {
    Rng rng = Rng.stream(1);
    double[] factor = rng.normals(ROWS, 1).data;
    DMatrixRMaj y = new DMatrixRMaj(ROWS, 4);
    Arrays.setAll(y.data, k -> factor[k / 4] + 0.4 * rng.normal());
    return y;
  }

  /** Column 1 is -2 times column 0. */
  private static DMatrixRMaj withTwins() {
    DMatrixRMaj y = oneFactor();
    Arrays.setAll(y.data, k -> k % 4 == 1 ? -2 * y.data[k - 1] : y.data[k]);
    return y;
  }

  private static void assertRefused(Model model, String words) {
    assertThatThrownBy(() -> SHORT.fit(model))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words);
  }

  private static Model withSides(Model model, SidePrior rows, SidePrior columns) {
    return model.plus(Terms.lowRank("L", Priors.factors(1, rows, columns)));
  }

  @Test
  void mistakesInALikelihoodAreNamed() {
    Tails right = Tails.of(4, 1);
    assertThat(SHORT.fit(LEVELS.likelihood(right)).parameterNames()).contains("freedom");
    assertRefused(LEVELS.likelihood(Tails.of(4, 2)), "augment and logDensity");
    assertRefused(LEVELS.likelihood(new Tails(4, 1, value -> right, 1)), "whatever the values");
    assertRefused(
        LEVELS.likelihood(new Tails(4, 1, value -> Likelihoods.quasi(value, 9), 1)),
        "AugmentedLikelihood");
    assertRefused(
        LEVELS.likelihood(new Tails(4, 1, value -> Likelihoods.studentT(value, Noise.known(1)), 1)),
        "noise()");
    assertRefused(
        LEVELS.likelihood(new Tails(4, 1, value -> Tails.of(value, 1), 2)), "guesses 2 values");
  }

  @Test
  void mistakesInASideAreNamed() {
    double[] tooFew = {1, 1};
    assertRefused(
        withSides(LEVELS, new Side(0, row -> row), Sides.normal()), "precision 0.0 at index 0");
    assertRefused(
        withSides(LEVELS, Sides.normal(), new Side(0, row -> tooFew[row])),
        "column side fails at index 2");
  }

  @Test
  void aDesignMustAnswerForTheNewIds() {
    Table x = Table.of(Rng.stream(2).normals(ROWS, 1));
    Design.Covariates deaf = ids -> x;
    Fit fit = SHORT.fit(LEVELS.plus(Terms.of("B", deaf, Priors.normal(), Designs.identity())));
    assertThatThrownBy(() -> fit.predictNew(NewRows.named(List.of("new"))))
        .hasMessageContaining("60 rows for 1 new ids");
  }

  @Test
  void aNewRowIsLikeTheFittedOnesWhenTheirFactorsHaveAMean() {
    Fit fit = SHORT.fit(withSides(LEVELS, new Side(3, row -> 1), Sides.normal()));
    double[] column = Matrices.column(oneFactor(), 0);
    NewRows row = NewRows.named(List.of("new"));
    String name = fit.model().responses().columnNames().get(0);
    for (Summary summary :
        List.of(
            fit.predictNew(row).summary(0, 0, 0.9), fit.predictCell("new", name, 0.9).summary())) {
      // The column's own mean has a standard error of 0.14. Factors about zero would be 3 off.
      assertThat(summary.estimate()).isCloseTo(StatUtils.mean(column), within(0.15));
      assertThat(summary.sd()).isCloseTo(Math.sqrt(StatUtils.variance(column)), within(0.15));
    }
  }

  @Test
  void twinsAreNotMergedUnderASideThatKnowsTheColumns() {
    Model model = Model.of(Table.of(withTwins())).plus(Terms.intercept());
    // Merged, the last column would be the side's third row, and escape this prior.
    Fit fit = SHORT.fit(withSides(model, Sides.normal(), new Side(0, row -> row == 3 ? 1e12 : 1)));
    assertThat(Matrices.column(fit.term("L").mean(), 3))
        .containsExactly(new double[ROWS], within(0.01));
  }

  @Test
  void aMergedTwinHasItsOwnColumnInABlock() {
    Table x = Table.of(Rng.stream(2).normals(ROWS, 2));
    Model model =
        Model.of(Table.of(withTwins()))
            .plus(Terms.intercept())
            .plus(Terms.regression("B", x, Priors.normalByColumn()));
    double[] sds = SHORT.fit(model).parameter("B.scale").mean().data;
    assertThat(sds).hasSize(4);
    assertThat(sds[1]).isCloseTo(2 * sds[0], within(1e-9));
  }

  @Test
  void aCensoredTwinFillsNoHole() {
    DMatrixRMaj y = withTwins();
    DMatrixRMaj lower = Matrices.filled(ROWS, 4, Double.NaN);
    DMatrixRMaj upper = lower.copy();
    y.set(0, 0, -3);
    y.set(0, 1, Double.NaN);
    lower.set(0, 0, -3);
    upper.set(0, 0, 100);
    Likelihood censored =
        Likelihoods.censored(Likelihoods.gaussian(), Table.of(lower), Table.of(upper));
    Fit fit = SHORT.fit(Model.of(Table.of(y)).likelihood(censored).plus(Terms.intercept()));
    assertThat(fit.imputed().summary(0, 1, 0.9).sd()).isGreaterThan(1);
    assertThat(fit.imputations(1, 1).get(0).get(0, 1)).isNotCloseTo(6, within(1e-6));
  }
}
