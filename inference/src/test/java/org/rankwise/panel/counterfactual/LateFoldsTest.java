package org.rankwise.panel.counterfactual;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;

class LateFoldsTest {
  private static Observations panel(int... adoptions) {
    BitSet treated = new BitSet();
    IntStream.range(0, adoptions.length)
        .forEach(i -> treated.set(10 * i + adoptions[i], 10 * i + 10));
    Table table = Table.of(Rng.stream(1).normals(8, 10));
    return new Observations(
        table.rowNames(), table.columnNames(), table.toMatrix(), treated, List.of(), new int[10]);
  }

  private static BitSet heldOut(Observations data) {
    int[] cells = data.controls().stream().toArray();
    TableBuilder controls = Table.builder(data.unitNames(), data.periodNames());
    Arrays.stream(cells).forEach(cell -> controls.add(cell / 10, cell % 10, 0));
    int[] folds = new LateFolds(data, 3, 1).assign(controls.build());
    BitSet held = new BitSet();
    IntStream.range(0, cells.length).filter(n -> folds[n] >= 0).forEach(n -> held.set(cells[n]));
    return held;
  }

  @Test
  void controlsLoseExactlyThePeriodsThatTheTreatedLack() {
    assertThat(heldOut(panel(7, 7)).stream())
        .containsExactlyElementsOf(
            IntStream.range(20, 80).filter(cell -> cell % 10 >= 7).boxed().toList());
  }

  @Test
  void aLoneControlKeepsThePeriodsThatOnlyItHas() {
    assertThat(heldOut(panel(8, 8, 8, 8, 8, 8, 8)).stream())
        .hasSize(14)
        .allMatch(cell -> cell % 10 == 6 || cell % 10 == 7);
  }
}
