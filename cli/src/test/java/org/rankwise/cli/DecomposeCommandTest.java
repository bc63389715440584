package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two views of 40 samples: one shared factor, and one that only the first view has. */
class DecomposeCommandTest {
  @TempDir Path folder;
  private Matrix first;
  private Matrix second;

  @BeforeEach
  void simulate() {
    Random random = new Random(1);
    DMatrixRMaj samples = Matrix.normals(40, 2, random);
    first = Matrix.of(Matrix.normals(50, 2, random), samples, 0.05, random);
    second =
        Matrix.of(
            Matrix.normals(30, 1, random),
            CommonOps_DDRM.extractColumn(samples, 0, null),
            0.05,
            random);
  }

  private Run decompose(String secondFile, String options) throws IOException {
    String command =
        "decompose --block a:samples="
            + first.save(folder.resolve("a.csv"))
            + " --block b:samples="
            + secondFile
            + " "
            + options;
    return Run.of(folder.resolve("out"), List.of(command.strip().split(" ")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--method vb", "--method gibbs --chains 2 --warmup 50 --draws 100"})
  void joinsShuffledAndPartlySharedSamplesAndFindsTheModules(String options) throws IOException {
    int[] reversedWithoutThree = IntStream.range(0, 37).map(j -> 39 - j).toArray();
    Run run =
        decompose(second.save(folder.resolve("b.csv"), reversedWithoutThree), options).succeeded();
    assertThat(run.err()).contains("37 of its 40 columns are in all 2 blocks");
    JsonNode ranks = run.summary().get("module_ranks");
    assertThat(
            Stream.of("a+b:samples", "a:samples", "b:samples").map(name -> ranks.get(name).asInt()))
        .containsExactly(1, 1, 0);
    Map<String, double[]> imputed = run.estimates("imputed-b-samples.csv");
    assertThat(imputed).containsKeys("r0,c0", "r29,c2");
    // The absent samples are known only through the shared factor.
    assertThat(second.error(imputed)).isLessThan(Matrix.NOISE);
    double[] share = run.estimates("variance.csv").get("a+b:samples,b,samples");
    assertThat(share[0]).isBetween(0.8, 1.0);
    assertThat(Double.isNaN(share[1])).isEqualTo(options.isEmpty());
    assertThat(run.lines("scores.csv")).hasSize(1 + 2 * 40);
    assertThat(run.lines("loadings.csv"))
        .hasSize(1 + 80 + 50)
        .anyMatch(line -> line.startsWith("a+b:samples,1,b,r29,"));
  }

  @Test
  void whereTheDefaultMustSampleItTakesTheSamplersOptions() throws IOException {
    String file = second.save(folder.resolve("b.csv"));
    String brief = "--chains 1 --warmup 10 --draws 10";
    assertThat(
            decompose(file, "--likelihood student-t " + brief)
                .succeeded()
                .summary()
                .get("method")
                .asText())
        .isEqualTo("gibbs");
    decompose(file, "--likelihood student-t --lambda 1").refused("--lambda");
    decompose(file, brief).refused("--chains");
  }

  @Test
  void takesListedModulesAndWritesImputationsByBlock() throws IOException {
    Run run =
        decompose(second.save(folder.resolve("b.csv")), "--module b+a:samples --imputations 2")
            .succeeded();
    assertThat(run.lines("modules.csv")).containsExactly("module,rank", "a+b:samples,2");
    assertThat(run.lines("completed-2-b-samples.csv"))
        .hasSize(31)
        .noneMatch(line -> line.contains("NA"));
    decompose(second.save(folder.resolve("b.csv")), "--module c:samples")
        .refused("not among [a, b]");
  }

  @Test
  void blocksWithoutNamesMatchByPositionOnlyWhenSizesAgree() throws IOException {
    Path bare = folder.resolve("bare.csv");
    List<String> numbers =
        Files.readAllLines(Path.of(second.save(bare))).stream()
            .skip(1)
            .map(line -> line.substring(line.indexOf(',') + 1))
            .toList();
    assertThat(decompose(Files.write(bare, numbers).toString(), "").succeeded().out())
        .contains("matched by position");
    List<String> narrower =
        numbers.stream().map(line -> line.substring(line.indexOf(',') + 1)).toList();
    decompose(Files.write(bare, narrower).toString(), "").refused("30 x 39", "50 x 40");
  }

  @Test
  void refusesBlocksWithNoSampleInCommon() throws IOException {
    Path other =
        Files.writeString(
            folder.resolve("other.csv"),
            Files.readString(Path.of(second.save(folder.resolve("b.csv")))).replace(",c", ",s"));
    decompose(other.toString(), "").refused("shares no column name", "transposed");
  }
}
