package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimilarityCommandTest {
  private static final String ITEMS = Path.of("..", "examples", "data", "items.csv").toString();

  @TempDir Path folder;

  private Run run(String file, String options) {
    return Run.of(
        folder.resolve("out"),
        Stream.concat(Stream.of("similarity", file), Stream.of(options.split(" ")))
            .filter(word -> !word.isEmpty())
            .toList());
  }

  private String save(String text) throws IOException {
    return Files.writeString(folder.resolve("in.csv"), text).toString();
  }

  @Test
  void vectorsGetIntervalsAndTheResultReadsBackAsAValidMatrix() throws IOException {
    Run run = run(ITEMS, "--chains 1 --warmup 100 --draws 100 --neighbours 3").succeeded();
    assertThat(run.summary().get("method").asText()).isEqualTo("model");
    assertThat(run.summary().get("positive_semidefinite").asBoolean()).isTrue();
    assertThat(run.summary().get("raw_smallest_eigenvalue").asDouble()).isNegative();
    Map<String, double[]> pairs = run.estimates("pairs.csv");
    assertThat(pairs).hasSize(40 * 39 / 2);
    assertThat(pairs.get("r1,r2")[1]).isZero();
    double[] pair = pairs.get("r1,r40");
    assertThat(pair[0]).isStrictlyBetween(pair[2], pair[3]);
    assertThat(run.estimates("neighbours.csv").values().iterator().next()[0])
        .isEqualTo(
            pairs.values().stream().limit(39).mapToDouble(own -> own[0]).max().orElseThrow());
    assertThat(run.lines("neighbours.csv")).hasSize(1 + 40 * 3);
    String written = Files.readString(run.folder().resolve("similarity.csv"));
    Run again = run(save(written), "").succeeded();
    assertThat(again.summary().at("/tuning/sweeps").asInt(-1)).isZero();
    assertThat(again.folder().resolve("similarity.csv")).hasContent(written);
  }

  @Test
  void anIndefiniteResultIsCalledSo() throws IOException {
    Run run = run(ITEMS, "--method onmc-b").succeeded();
    assertThat(run.out()).contains("not positive semi-definite");
    assertThat(run.summary().get("positive_semidefinite").asBoolean(true)).isFalse();
    assertThat(run(ITEMS, "--method onmc-b --final-pass").out()).contains("is positive semi");
    assertThat(run(ITEMS, "--method offmc --max-iterations 2 --strict").status()).isEqualTo(3);
  }

  @Test
  void aMatrixMayBeShuffledOrOneTriangleOrAListOfPairs() throws IOException {
    Map<String, String> forms =
        Map.of(
            ",c,a,b\na,0,1,1\nb,1,1,1\nc,1,0,1\n",
            "",
            ",a,b,c\na,1,NA,NA\nb,1,1,NA\nc,0,1,1\n",
            "",
            "from,to,value\na,b,1\nb,c,1\na,c,0\n",
            "--long --input matrix",
            "value,from,to\n1,a,b\n1,b,c\n0,a,c\n",
            "--long --columns from,to,value --input matrix");
    for (Map.Entry<String, String> form : forms.entrySet()) {
      double[] pair =
          run(save(form.getKey()), form.getValue()).succeeded().estimates("pairs.csv").get("a,c");
      assertThat(pair[0]).isCloseTo(0.157298, within(1e-5));
      assertThat(pair[1]).isNaN();
    }
  }

  @Test
  void badInputIsRefusedWithItsPlace() throws IOException {
    run(save(",a,b\na,1,0.5\nb,0.2,1\n"), "").refused("not symmetric", "row 'b', column 'a'");
    run(save(",a,b\na,0,2\nb,2,0\n"), "").refused("distances");
    String holed = save(",a,b,c\na,1,NA,0\nb,NA,1,0\nc,0,0,1\n");
    run(holed, "--method offmc").refused("'a' and 'b'", "smcnn");
    run(holed, "--method model").refused("vectors");
    run(holed, "--method onmc-s").refused("--stored");
    run(holed, "--draws 10").refused("--draws applies only to vectors");
    run(ITEMS, "--method pairwise --tolerance 0.1").refused("--tolerance");
    run(ITEMS, "--input matrix").refused("40 x 24");
    run(ITEMS, "--method offmc --lambda 1").refused("--lambda", "smcnn");
    run(ITEMS, "--method smcnn --rank 41").refused("only 40 items");
    run(ITEMS, "--measure jaccard").refused("row 'r1'");
  }
}
