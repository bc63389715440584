package org.rankwise.examples.samples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.examples.compare.LikelihoodChoice;
import org.rankwise.examples.similarity.Items;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.likelihood.Likelihoods;

/**
 * Makes the samples in examples/data, other than those of cohorts and of Spark, and the lists of
 * cells.
 */
public final class SampleData {
  private static final int ROWS = 100;
  private static final int PREDICTORS = 8;
  private static final int RESPONSES = 6;
  private static final int GENES = 30;
  private static final int PROTEINS = 20;
  private static final int SAMPLES = 40;
  private static final int SAMPLES_WITH_PROTEINS = 36;

  private SampleData() {}

  /** Writes them to the folder given as the argument, by default examples/data. */
  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Path.of(args.length > 0 ? args[0] : "examples/data"));
    for (Map<String, String> group :
        List.of(
            regression(stream(1)),
            linked(stream(2)),
            items(stream(1)),
            Map.of(
                "heavy-tailed.csv",
                csv(
                    LikelihoodChoice.table(Likelihoods.studentT(), 0, stream(1)).toMatrix(),
                    "r",
                    "y")),
            DiscreteSamples.files(stream(1)),
            AssaySamples.files(stream(3)),
            EffectSamples.files(stream(1)),
            PanelSamples.files(stream(1)))) {
      for (Map.Entry<String, String> file : group.entrySet()) {
        Files.writeString(folder.resolve(file.getKey()), file.getValue());
      }
    }
  }

  /** Y = 1 + X B + N(0, 1) noise, with B of rank 2. */
  private static Map<String, String> regression(UniformRandomProvider random) {
    DMatrixRMaj x = Simulate.equicorrelated(ROWS, PREDICTORS, 0.3, random);
    DMatrixRMaj y = Simulate.normals(ROWS, RESPONSES, random);
    CommonOps_DDRM.multAdd(x, Simulate.lowRank(PREDICTORS, RESPONSES, 2, random), y);
    CommonOps_DDRM.add(y, 1);
    return Map.of(
        "x.csv", csv(x, "r", "x"), "y.csv", csv(Simulate.holes(y, 0.1, random), "r", "y"));
  }

  /** Two shared components and one of the genes' own; and new rows to go with x.csv. */
  private static Map<String, String> linked(UniformRandomProvider random) {
    DMatrixRMaj both = Simulate.factorProduct(GENES + PROTEINS, SAMPLES, 2, 1, random);
    CommonOps_DDRM.addEquals(both, Simulate.normals(GENES + PROTEINS, SAMPLES, random));
    DMatrixRMaj genes = CommonOps_DDRM.extract(both, 0, GENES, 0, SAMPLES);
    CommonOps_DDRM.addEquals(genes, Simulate.factorProduct(GENES, SAMPLES, 1, 1, random));
    DMatrixRMaj proteins =
        CommonOps_DDRM.extract(both, GENES, GENES + PROTEINS, 0, SAMPLES_WITH_PROTEINS);
    return Map.of(
        "genes.csv", csv(genes, "g", "s"),
        "proteins.csv", csv(proteins, "p", "s"),
        "new-x.csv", csv(Simulate.equicorrelated(3, PREDICTORS, 0.3, random), "new", "x"));
  }

  /** Forty vectors near rank 5, of which the last 20 lose half. */
  private static Map<String, String> items(UniformRandomProvider random) {
    Items items = Items.hiding(Items.nearRankFive(40, 24, random), 20, 0.5, random);
    return Map.of("items.csv", csv(items.seen(), "r", "f"));
  }

  private static String csv(DMatrixRMaj matrix, String rowPrefix, String columnPrefix) {
    return MatrixText.of(matrix, rowPrefix, columnPrefix, (column, value) -> 3);
  }

  private static UniformRandomProvider stream(long seed) {
    return RandomSource.XO_SHI_RO_256_PP.create(seed);
  }
}
