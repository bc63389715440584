package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Fixtures;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;

class SparseRegressionTest {
  private static final DMatrixRMaj X = Fixtures.read("rrpack/x.csv");
  private static final DMatrixRMaj Y = Fixtures.read("rrpack/y.csv");
  private static final PosteriorMode TIGHT = PosteriorMode.solver().tolerance(1e-10);

  private static Model plain(DMatrixRMaj x, DMatrixRMaj y) {
    return declared(x, y, Priors.factors());
  }

  private static Model declared(DMatrixRMaj x, DMatrixRMaj y, Prior prior) {
    return Model.of(Table.of(y)).plus(Terms.regression("B", Table.of(x), prior));
  }

  private static Model withNoise(Model model, double variance) {
    return model.likelihood(Likelihoods.gaussian(Noise.known(variance)));
  }

  private static double[] coefficients(Estimate fit) {
    return fit.term("B").mean().data;
  }

  private static List<String> listed(Estimate fit, String table) {
    return fit.tables().get(table).lines().stream().map(line -> line.names().get(0)).toList();
  }

  private static Table yeast(String file) throws IOException {
    Path path = Path.of(System.getProperty("rankwise.shared", "absent"), "data", "yeast", file);
    assumeTrue(Files.exists(path));
    Table table = Table.of(Fixtures.read(path));
    List<String> header = List.of(Files.readAllLines(path).get(0).replace("_YPD", "").split(","));
    return table.withNames(table.rowNames(), header.subList(1, header.size()));
  }

  static Stream<Recipe> recipes() {
    return Stream.of(
            SparseRegression.srrr(),
            SparseRegression.adaptiveSrrr(),
            SparseRegression.jrrs(),
            SparseRegression.jrrsTogether(),
            SparseRegression.jrrsRowsFirst(),
            SparseRegression.twoWay())
        .map(recipe -> recipe.threads(1));
  }

  @Test
  void rrrMatchesRrpackAndIsSrrrWithoutAPenalty() {
    Estimate fit = SparseRegression.rrr().rank(3).fit(plain(X, Y));

    assertThat(coefficients(fit))
        .containsExactly(Fixtures.read("rrpack/rrr-coef.csv").data, within(1e-9));
    assertThat(2 * fit.objective()).isCloseTo(567.972548932, within(1e-6));
    assertThat(
            coefficients(
                SparseRegression.srrr().rank(3).lambda(1e-9).solver(TIGHT).fit(plain(X, Y))))
        .containsExactly(coefficients(fit), within(1e-7));
  }

  @ParameterizedTest
  @CsvSource({"10, 471.948762028", "30, 802.290556831", "100, 1738.558159952"})
  void srrrMatchesRrpackAtTwiceItsLambda(int lambda, double objective) {
    Estimate fit =
        SparseRegression.srrr().rank(3).lambda(2 * lambda).solver(TIGHT).fit(plain(X, Y));

    assertThat(coefficients(fit))
        .containsExactly(
            Fixtures.read("rrpack/srrr-coef-lambda" + lambda + ".csv").data, within(1e-6));
    assertThat(fit.objective()).isCloseTo(objective, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.2})
  void aRecipeAndItsDeclaredModelAgreeToTheLastBit(double hidden) {
    DMatrixRMaj y = Fixtures.observe(Y, 0, hidden, Rng.stream(1));
    Map<Prior, Recipe> twins =
        Map.of(
            Priors.rankAtMost(3), SparseRegression.rrr().rank(3),
            Priors.rowSparse(30, 3), SparseRegression.srrr().rank(3).lambda(60),
            Priors.rowSparse(30), SparseRegression.srrr().rank(8).lambda(60));
    twins.forEach(
        (prior, recipe) -> {
          Estimate mode =
              PosteriorMode.solver()
                  .fit(withNoise(declared(X, y, prior), 1).plus(Terms.intercept()));
          Estimate fit = recipe.fit(plain(X, y).plus(Terms.intercept()));
          assertThat(fit.fitted().mean().data).isEqualTo(mode.fitted().mean().data);
          assertThat(fit.iterations()).isEqualTo(mode.iterations());
          assertThat(fit.objective()).isEqualTo(mode.objective());
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 8})
  void emAgreesWithGradientStepsOnTheMaskedLoss(int rank) {
    DMatrixRMaj y = Fixtures.observe(Y, 0, 0.2, Rng.stream(1));
    Model model = withNoise(declared(X, y, Priors.rowSparse(15, rank)), 2).plus(Terms.intercept());
    Estimate direct = TIGHT.fit(model);
    // A further term, even one held at zero, sends the model to the general descent.
    Estimate stepped = TIGHT.fit(model.plus(Terms.lowRank("L", Priors.rankAtMost(0))));

    assertThat(stepped.converged()).isTrue();
    assertThat(stepped.fitted().mean().data)
        .containsExactly(direct.fitted().mean().data, within(1e-6));
    assertThat(stepped.objective()).isCloseTo(direct.objective(), within(1e-6));
    assertThat(TIGHT.start(direct).fit(model).iterations()).isLessThan(direct.iterations() / 2);
  }

  @Test
  void orthonormalPredictorsGiveTheGroupSoftThreshold() {
    DMatrixRMaj x = Dense.svd(X).left();
    DMatrixRMaj cross = Dense.inner(x, Y);
    double[] kept =
        Arrays.stream(Rows.norms(cross)).map(norm -> Math.max(0, 1 - 12 / norm)).toArray();

    assertThat(kept).contains(0);
    assertThat(coefficients(SparseRegression.srrr().rank(8).lambda(24).fit(plain(x, Y))))
        .containsExactly(Matrices.scaleRows(cross, kept).data, within(1e-9));
  }

  @Test
  void rotatingTheResponsesRotatesTheCoefficients() {
    DMatrixRMaj rotation = Dense.svd(Rng.stream(3).normals(8, 8)).left();
    Recipe recipe = SparseRegression.srrr().rank(2).lambda(50).solver(TIGHT);

    assertThat(coefficients(recipe.fit(plain(X, Dense.times(Y, rotation)))))
        .containsExactly(
            Dense.times(recipe.fit(plain(X, Y)).term("B").mean(), rotation).data, within(1e-7));
  }

  @Test
  void yeastHasItsKnownFits() throws IOException {
    Model standardised = Models.regression(yeast("x.csv"), yeast("y.csv"));
    Model centred = standardised.scaling(Scaling.CENTER);
    List<String> confirmed =
        List.of(
            "ABF1 ACE2 BAS1 CBF1 FKH1 FKH2 GCN4 GCR1 GCR2 LEU3 MBP1 MCM1 MET31 NDD1 REB1 SKN7 STB1 STE12 SWI4 SWI5 SWI6"
                .split(" "));
    Estimate rrr = SparseRegression.rrr().fit(centred);
    assertThat(rrr.rank("B")).isEqualTo(4);
    assertThat(2 * rrr.objective()).isCloseTo(1380.2082, within(1e-3));
    assertThat(SparseRegression.jrrsTogether().rank(0).fit(centred).tuning().get("noise_sd"))
        .isCloseTo(0.4041, within(1e-4));
    Path reference =
        Path.of(System.getProperty("rankwise.shared"), "reference/rrpack/rrr-yeast-coef.csv");
    assertThat(coefficients(SparseRegression.rrr().rank(3).fit(centred)))
        .containsExactly(Fixtures.read(reference).data, within(1e-6));
    for (double[] known : new double[][] {{20, 1765.4208, 56, 15}, {40, 1918.8280, 31, 12}}) {
      Estimate fit = SparseRegression.srrr().rank(4).lambda(known[0]).fit(centred);
      assertThat(2 * fit.objective()).isCloseTo(known[1], within(1e-3));
      assertThat(listed(fit, "selected"))
          .hasSize((int) known[2])
          .filteredOn(confirmed::contains)
          .hasSize((int) known[3]);
    }
    assertThat(listed(SparseRegression.jrrs().lambda(10).fit(centred), "selected")).hasSize(56);
    // The start from rrr leads to zero from lambda = 204.7, but zero is optimal only from 302.26.
    assertThat(SparseRegression.srrr().rank(1).lambda(302).fit(centred).rank("B")).isOne();
    assertThat(SparseRegression.srrr().rank(1).lambda(302.3).fit(centred).rank("B")).isZero();

    Estimate twoWay = SparseRegression.twoWayUniversal().fit(standardised);
    assertThat(twoWay.tuning().get("noise_sd")).isCloseTo(0.24476, within(1e-5));
    assertThat(twoWay.tuning().get("lambda")).isCloseTo(17.402, within(1e-3));
    assertThat(twoWay.rank("B")).isEqualTo(4);
    assertThat(listed(twoWay, "selected")).hasSize(80);
    assertThat(listed(twoWay, "selected-responses")).hasSize(18);
    DMatrixRMaj residuals =
        CommonOps_DDRM.subtract(centred.responses().toMatrix(), twoWay.fitted().mean(), null);
    assertThat(Matrices.dot(residuals, residuals)).isCloseTo(1487.71, within(0.01));
  }

  @Test
  void theJointCriterionReachesItsEnumeratedMinimum() {
    DMatrixRMaj x = Matrices.columns(X, 0, 8);
    double least = Double.POSITIVE_INFINITY;
    for (int subset = 1; subset < 256; subset++) {
      int[] columns = BitSet.valueOf(new long[] {subset}).stream().toArray();
      DMatrixRMaj basis = Dense.svd(Matrices.rows(Matrices.transpose(x), columns)).right();
      double squares = Matrices.dot(Y, Y);
      int rank = 0;
      for (double value : Dense.svd(Dense.inner(basis, Y)).values()) {
        squares -= value * value;
        least = Math.min(least, criterion(squares, ++rank, columns.length));
      }
    }
    Estimate fit = SparseRegression.jrrsTogether().fit(withNoise(plain(x, Y), 1));

    assertThat(criterion(2 * fit.objective(), fit.rank("B"), listed(fit, "selected").size()))
        .isCloseTo(least, within(1e-6));
  }

  private static double criterion(double squares, int rank, int rows) {
    return squares
        + 3 * rank * (2 * 8 + rows * Math.log(2 * Math.E) + rows * Math.log(Math.E * 8 / rows));
  }

  @Test
  void twoWayRecoversExactDataAndZeroesIdleResponses() {
    DMatrixRMaj truth =
        Matrices.beside(
            15, List.of(Fixtures.lowRank(15, 5, 2, Rng.stream(4)), new DMatrixRMaj(15, 7)));
    DMatrixRMaj signal = Dense.times(X, truth);
    Estimate exact =
        SparseRegression.twoWayUniversal().solver(TIGHT).fit(withNoise(plain(X, signal), 1e-24));
    Estimate noisy =
        SparseRegression.twoWay().fit(plain(X, Fixtures.observe(signal, 0.5, 0, Rng.stream(5))));

    assertThat(coefficients(exact)).containsExactly(truth.data, within(1e-8));
    assertThat(listed(noisy, "selected-responses"))
        .containsExactlyInAnyOrder("1", "2", "3", "4", "5");
    assertThatThrownBy(
            () ->
                SparseRegression.twoWay().fit(plain(X, Fixtures.observe(Y, 0, 0.1, Rng.stream(6)))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("Use srrr");
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void findsFewPredictorsAmongManyAtAnyScale(Recipe recipe) {
    Rng rng = Rng.stream(7);
    DMatrixRMaj x = rng.normals(40, 60);
    Matrices.setColumn(x, 9, Matrices.filled(40, 1, 0.1).data);
    DMatrixRMaj truth = Rows.scatter(Matrices.filled(3, 8, 2), new int[] {0, 1, 2}, 60);
    DMatrixRMaj y = Fixtures.observe(Dense.times(x, truth), 0.5, 0, rng);
    Estimate fit = recipe.fit(plain(x, y).plus(Terms.intercept()));
    Estimate scaled =
        recipe.fit(
            plain(Matrices.scaled(x, 1e-6), Matrices.scaled(y, 1e6)).plus(Terms.intercept()));

    assertThat(fit.converged()).isTrue();
    assertThat(coefficients(fit)).containsExactly(truth.data, within(0.2));
    assertThat(listed(fit, "selected")).doesNotContain("10");
    assertThat(Matrices.scaled(scaled.term("B").mean(), 1e-12).data)
        .containsExactly(coefficients(fit), within(1e-4));
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void findsNextToNothingInNoiseOrConstants(Recipe recipe) {
    Estimate noise =
        recipe.fit(Models.regression(Table.of(X), Table.of(Rng.stream(8).normals(80, 6))));
    Estimate constant =
        recipe.fit(Models.regression(Table.of(X), Table.of(Matrices.filled(80, 3, 0.1))));

    assertThat(NormOps_DDRM.normF(noise.term("B").mean())).isLessThan(0.3);
    assertThat(constant.rank("B")).isZero();
    assertThat(constant.fitted().mean().get(5, 1)).isCloseTo(0.1, within(1e-12));
  }

  @Test
  void tuningRecoversTheRankAndTheHoles() {
    Rng rng = Rng.stream(2);
    DMatrixRMaj x = Matrices.columns(X, 0, 6);
    DMatrixRMaj signal = Dense.times(x, Fixtures.lowRank(6, 8, 2, rng));
    CommonOps_DDRM.add(signal, 100);
    Model model =
        Models.regression(Table.of(x), Table.of(Fixtures.observe(signal, 0.01, 0.1, rng)))
            .scaling(Scaling.CENTER);

    for (Recipe recipe :
        Stream.concat(Stream.of(SparseRegression.rrr()), recipes().limit(5)).toList()) {
      Estimate fit = recipe.fit(model);
      assertThat(fit.converged()).isTrue();
      // Cross-validation may keep a harmless extra direction, which the rules must not.
      assertThat(fit.rank("B"))
          .as(fit.method())
          .isBetween(2, fit.method().endsWith("srrr") ? 3 : 2);
      assertThat(fit.fitted().mean().data)
          .as(fit.method())
          .containsExactly(signal.data, within(0.05));
    }
  }

  @Test
  void threadsChangeNothingAndACapIsReported() {
    Recipe recipe = SparseRegression.srrr().rank(3);
    Estimate capped =
        recipe.lambda(5).solver(PosteriorMode.solver().maxIterations(2)).fit(plain(X, Y));

    assertThat(recipe.threads(1).fit(plain(X, Y)).tuningPaths())
        .isNotEmpty()
        .isEqualTo(recipe.threads(3).fit(plain(X, Y)).tuningPaths());
    assertThat(capped.converged()).isFalse();
    assertThat(capped.warnings()).anyMatch(warning -> warning.contains("unconverged"));
  }

  @Test
  void theRankRuleWarnsWhenNothingIsLeftToMeasureTheNoise() {
    DMatrixRMaj x = Rng.stream(9).normals(10, 20);
    Model model = plain(x, Matrices.columns(x, 0, 1));

    assertThat(SparseRegression.rrr().fit(model).warnings())
        .anyMatch(warning -> warning.contains("median singular value"));
    assertThat(SparseRegression.rrr().fit(withNoise(model, 0.01)).rank("B")).isOne();
  }
}
