package org.rankwise.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.random.Rng;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

class TableTest {
  private static TableBuilder twoByTwo() {
    return Table.builder(List.of("a", "b"), List.of("u", "v"));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void cellsAddedInAnyOrderComeBack(long seed) {
    Rng rng = Rng.stream(seed);
    DMatrixRMaj matrix =
        rng.normals(
            1 + rng.nextInt(9) + (seed == 4 ? 700 : 0), 1 + rng.nextInt(9) + (seed == 4 ? 400 : 0));
    Arrays.setAll(matrix.data, k -> matrix.data[k] > 0.5 ? Double.NaN : Math.rint(matrix.data[k]));
    Table direct = Table.of(matrix);
    TableBuilder builder = Table.builder(direct.rowNames(), direct.columnNames());
    for (int k : rng.permutation(matrix.data.length)) {
      builder.add(k / matrix.numCols, k % matrix.numCols, matrix.data[k]);
    }
    assertThat(builder.build().toMatrix().data).isEqualTo(matrix.data);
    assertThat(direct.observations())
        .isEqualTo(Arrays.stream(matrix.data).filter(Double::isFinite).count());
  }

  @Test
  void repeatsMustBeDeclared() {
    assertThatThrownBy(() -> twoByTwo().add(1, 0, 2).add(0, 0, 1).add(1, 0, 4).build())
        .hasMessageContaining("row 'b', column 'u'")
        .hasMessageContaining("2.0 and 4.0");
    Table table = twoByTwo().allowRepeats().add(1, 0, 2).add(1, 0, 4).build();
    assertThat(table.observations()).isEqualTo(2);
    assertThat(table.toMatrix().get(1, 0)).isEqualTo(3);
  }

  @Test
  void refusalsNameThePlace() {
    assertThatThrownBy(() -> twoByTwo().add(0, 1, Double.POSITIVE_INFINITY))
        .hasMessageContaining("row 'a', column 'v'");
    assertThatThrownBy(() -> Table.builder(List.of("a", "b", "a"), List.of("u")))
        .hasMessageContaining("positions 1 and 3");
    assertThatThrownBy(() -> Table.of(new double[][] {{1, 2}, {3}})).hasMessageContaining("Row 2");
    assertThatThrownBy(() -> Model.of(twoByTwo().build()))
        .hasMessageContaining("No response is observed");
    assertThatThrownBy(
            () -> Terms.regression("B", twoByTwo().add(0, 0, 1).build(), Priors.normal()))
        .hasMessageContaining("'v' is missing in row 'a'");
  }

  @Test
  void aTableSortedOnSeveralThreadsKeepsItsCellsAndTheOrderOfRepeats() {
    Rng rng = Rng.stream(5);
    int size = 1_200_000;
    int[] rows = rng.ints(size, 0, 70_000).toArray();
    int[] columns = rng.ints(size, 0, 50).toArray();
    TableBuilder builder = Table.builder().allowRepeats();
    for (int k = 0; k < size; k++) {
      builder.add(rows[k], columns[k], k);
    }
    LongStream.Builder visited = LongStream.builder();
    builder
        .names(numbered(70_000), numbered(50))
        .build()
        .forEach((i, j, k) -> visited.add((50L * i + j) * size + (long) k));
    long[] expected =
        IntStream.range(0, size)
            .mapToLong(k -> (50L * rows[k] + columns[k]) * size + k)
            .sorted()
            .toArray();
    assertThat(Arrays.mismatch(visited.build().toArray(), expected)).isEqualTo(-1);
  }

  @Test
  void namesGivenLateMustCoverTheCells() {
    TableBuilder builder = Table.builder().add(2, 0, 1);
    assertThatThrownBy(builder::build).hasMessageContaining("no names");
    assertThatThrownBy(() -> builder.names(numbered(2), numbered(1)))
        .hasMessageContainingAll("row 3", "2 x 1");
  }

  private static List<String> numbered(int count) {
    return IntStream.range(0, count).mapToObj(Integer::toString).toList();
  }
}
