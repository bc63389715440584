package org.rankwise.similarity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.similarity.Correction.Method;

class CompletedVectorsTest {
  private static final Correction BRIEF =
      Correction.auto().sampler(Mcmc.gibbs().chains(1).warmup(100).draws(150)).threads(1);

  @Test
  void measuresUseTheSharedFeatures() {
    double none = Double.NaN;
    DMatrixRMaj x = new DMatrixRMaj(new double[][] {{1, 2, none, 4, 9}});
    DMatrixRMaj y =
        new DMatrixRMaj(
            new double[][] {{3, 1, 7, 2, none}, {none, none, 1, none, none}, {2, 2, 5, 2, none}});
    assertThat(Measure.COSINE.between(x, y).get(0))
        .isCloseTo(13 / Math.sqrt(21 * 14), within(1e-15));
    assertThat(Measure.COSINE.between(Matrices.scaled(x, 1e300), y).get(0))
        .isCloseTo(13 / Math.sqrt(21 * 14), within(1e-15));
    assertThat(Measure.JACCARD.between(x, y).get(0)).isCloseTo(13.0 / 22, within(1e-15));
    assertThat(Measure.INNER_PRODUCT.between(x, y).get(0)).isCloseTo(13 * 5.0 / 3, within(1e-14));
    double pearson =
        new PearsonsCorrelation().correlation(new double[] {1, 2, 4}, new double[] {3, 1, 2});
    assertThat(Measure.CORRELATION.between(x, y).data)
        .containsExactly(new double[] {pearson, 0, 0}, within(1e-14));
    assertThat(Stream.of(Measure.values()).mapToDouble(any -> any.between(x, y).get(1)))
        .containsOnly(0.0);
  }

  /** With 110 items there are two bands, whose tiles must share their completions. */
  @ParameterizedTest
  @CsvSource({"COSINE, 0", "CORRELATION, 1", "INNER_PRODUCT, 0"})
  void intervalsCoverAndTheMeanBeatsOffMc(Measure measure, int spreadOfSizes) {
    double[] sizes =
        Arrays.stream(Rng.stream(1).normals(110, 1).data)
            .map(z -> Math.exp(spreadOfSizes * z))
            .toArray();
    DMatrixRMaj full = Matrices.scaleRows(Vectors.full(110, 24, 2), sizes);
    Table seen = Table.of(Vectors.holed(full, 20));
    Similarities result = BRIEF.measure(measure).level(0.9).ofVectors(seen);
    DMatrixRMaj truth = measure.between(full, full);
    assertThat(result.method()).isEqualTo(Method.MODEL);
    assertThat(result.isPositiveSemiDefinite()).isTrue();
    assertThat(result.tuning()).containsEntry("rescaled_items", 110.0 * spreadOfSizes);
    assertThat(result.summary(0, 19).sd()).isZero();
    assertThat(result.summary(0, 19).upper()).isCloseTo(truth.get(0, 19), within(1e-12));
    // The 90 incomplete items are the independent units, and their coverage has an sd near 0.12.
    assertThat(
            IntStream.range(20 * 110, 110 * 110)
                .filter(k -> k % 110 < k / 110)
                .map(k -> result.summary(k / 110, k % 110).covers(truth.data[k]) ? 1 : 0)
                .average()
                .orElseThrow())
        .isCloseTo(0.9, within(0.05));
    DMatrixRMaj nearest = Correction.by(Method.OFFMC).measure(measure).ofVectors(seen).matrix();
    assertThat(Vectors.squaredDistance(result.matrix(), truth))
        .isLessThan(0.5 * Vectors.squaredDistance(nearest, truth));
  }

  @Test
  void threadsAndUnitsChangeNothingAndAnEmptyItemGetsWideIntervals() {
    DMatrixRMaj seen = Vectors.holed(Vectors.full(30, 12, 3), 10);
    Arrays.fill(seen.data, 29 * 12, 30 * 12, Double.NaN);
    Similarities result = BRIEF.ofVectors(Table.of(seen));
    Vectors.assertClose(
        BRIEF.threads(3).ofVectors(Table.of(Matrices.scaled(seen, 1024))).matrix(),
        result.matrix(),
        1e-9);
    assertThat(result.summary(29, 0).upper() - result.summary(29, 0).lower()).isGreaterThan(1);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("'30'"));
  }
}
