package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayeredFamilyTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sparse-svd",
        "sparse-svd --extraction sequential --layer-criterion aic",
        "sparse-svd --layer-criterion cv --folds 3",
        "coss --scad --no-refit",
        "sess",
        "coss",
        "manifold",
        "manifold --rank 1 --lambda 0 --response-lambda 1e-6"
      })
  void fitsListsAndPredicts(String method) throws IOException {
    Run run = new Sample(folder).regress("--strict --method " + method).succeeded();
    assertThat(run.summary().get("rank").asInt()).isEqualTo(1);
    assertThat(run.estimates("coefficients.csv").get("x1,y4")[0])
        .isCloseTo(Sample.LEFT[0] * Sample.RIGHT[3], within(0.15));
    assertThat(run.lines("layers.csv")).startsWith("layer,side,name,loading,size").hasSize(8);
    assertThat(predictAtUnitX1(run)).isCloseTo(40 + Sample.LEFT[0] * Sample.RIGHT[3], within(0.2));
  }

  @Test
  void onlyCossTakesMissingPredictors() throws IOException {
    Sample sample = new Sample(folder);
    sample.x.get(3).set(3, "NA");
    sample.regress("--method sess").refused("predictor is missing", "coss");
    Path covariance = Files.writeString(folder.resolve("errors.csv"), "name,x2\nx2,0.001\n");
    Run run = sample.regress("--method coss --error-covariance " + covariance).succeeded();
    assertThat(predictAtUnitX1(run)).isCloseTo(40 + Sample.LEFT[0] * Sample.RIGHT[3], within(0.3));
    sample
        .regress("--method coss --sheet error-covariance=A --error-covariance " + covariance)
        .refused("errors.csv", "--sheet");
  }

  @Test
  void optionsOfOtherMethodsAndImpossibleErrorsAreRefused() throws IOException {
    Sample sample = new Sample(folder);
    sample.regress("--method sess --extraction exclusive").refused("--extraction", "sparse-svd");
    sample.regress("--method coss --error-variance 1 --log-error-sd 1").refused("only one");
    sample.regress("--method coss --error-variance 50").refused("all the variance", "x1");
  }

  @Test
  void sparseSvdBiclustersWithoutPredictors() throws IOException {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("id,a,b,c,d,e,f,g,h"));
    for (int i = 0; i < 20; i++) {
      StringBuilder line = new StringBuilder("r" + i);
      for (int j = 0; j < 8; j++) {
        line.append(',')
            .append(
                i == 0 && j == 0 ? "NA" : (i < 5 && j < 3 ? 6 : 0) + 0.1 * random.nextGaussian());
      }
      lines.add(line.toString());
    }
    String table = Files.write(folder.resolve("table.csv"), lines).toString();
    Run.of(folder.resolve("out"), List.of("regress", "--y", table)).refused("--x", "sparse-svd");
    Run run =
        Run.of(folder.resolve("out"), List.of("regress", "--y", table, "--method", "sparse-svd"))
            .succeeded();
    assertThat(run.summary().get("rank").asInt()).isEqualTo(1);
    assertThat(run.estimates("imputed.csv").get("r0,a")[0]).isCloseTo(6, within(0.3));
    assertThat(run.estimates("coefficients.csv").get("r19,h")[0]).isZero();
    assertThat(run.lines("layers.csv")).anyMatch(line -> line.startsWith("1,row,r4,"));
  }

  private double predictAtUnitX1(Run fit) throws IOException {
    Path rows = Files.writeString(folder.resolve("new.csv"), "id,x1,x2,x3\nnew,1,0,0\n");
    Run.of(
            folder.resolve("predicted.csv"),
            List.of("predict", fit.folder().toString(), "--x", rows.toString()))
        .succeeded();
    return new Run(0, "", "", folder).estimates("predicted.csv").get("new,y4")[0];
  }
}
