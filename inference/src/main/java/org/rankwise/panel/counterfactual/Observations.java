package org.rankwise.panel.counterfactual;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;

/**
 * A panel whose design has been checked: its untreated cells link every unit and period. Nobody
 * changes the arrays.
 *
 * @param outcome units by periods, with NaN where nothing was observed
 * @param treated units by periods
 * @param covariates each units by periods, with NaN where it is not known
 * @param steps for each period, how many typical spacings it lies after the one before
 */
public record Observations(
    List<String> unitNames,
    List<String> periodNames,
    DMatrixRMaj outcome,
    BitSet treated,
    List<DMatrixRMaj> covariates,
    int[] steps) {
  /** Returns the number of units. */
  public int units() {
    return outcome.numRows;
  }

  /** Returns the number of periods. */
  public int periods() {
    return outcome.numCols;
  }

  /** Returns the number of a unit's cell in a period. */
  public int cell(int unit, int period) {
    return unit * periods() + period;
  }

  /** Returns the cells that have an outcome. */
  public BitSet observed() {
    BitSet observed = new BitSet();
    for (int cell = 0; cell < outcome.data.length; cell++) {
      observed.set(cell, !Double.isNaN(outcome.data[cell]));
    }
    return observed;
  }

  /** Returns the untreated cells that have an outcome. */
  public BitSet controls() {
    BitSet controls = observed();
    controls.andNot(treated);
    return controls;
  }

  /** Returns the treated cells that have an outcome, over which effects are averaged. */
  public BitSet targets() {
    BitSet targets = observed();
    targets.and(treated);
    return targets;
  }

  /** Returns a unit's first treated period, or -1 if it has none. */
  public int adoption(int unit) {
    return treated.get(cell(unit, 0), cell(unit + 1, 0)).nextSetBit(0);
  }

  /** Returns the units that are treated at some time. */
  public int[] treatedUnits() {
    return IntStream.range(0, units()).filter(unit -> adoption(unit) >= 0).toArray();
  }

  /** Returns the other units. */
  public int[] neverTreated() {
    return IntStream.range(0, units()).filter(unit -> adoption(unit) < 0).toArray();
  }

  /** Tells whether some unit is observed untreated after it was treated. */
  public boolean switchesOff() {
    BitSet controls = controls();
    return Arrays.stream(treatedUnits())
        .anyMatch(unit -> !controls.get(cell(unit, adoption(unit)), cell(unit + 1, 0)).isEmpty());
  }

  /** Numbers cells as if the panel had only these units, which must be in order. */
  public int[] placesAmong(int[] units, int[] cells) {
    return Arrays.stream(cells)
        .map(cell -> cell(Arrays.binarySearch(units, cell / periods()), cell % periods()))
        .toArray();
  }

  /** Returns the matrix with ones in these cells and zeros elsewhere. */
  public DMatrixRMaj indicator(BitSet cells) {
    DMatrixRMaj ones = new DMatrixRMaj(units(), periods());
    cells.stream().forEach(cell -> ones.data[cell] = 1);
    return ones;
  }

  /** Returns some cells of a matrix, under the panel's names. */
  public Table table(DMatrixRMaj matrix, BitSet cells) {
    TableBuilder table = Table.builder(unitNames, periodNames);
    cells.stream()
        .forEach(cell -> table.add(cell / periods(), cell % periods(), matrix.data[cell]));
    return table.build();
  }

  /** Returns the mean of a matrix over some cells. */
  public static double mean(DMatrixRMaj matrix, int[] cells) {
    return Arrays.stream(cells).mapToDouble(cell -> matrix.data[cell]).average().orElse(Double.NaN);
  }

  /** Returns a copy with zeros outside these cells. */
  public static DMatrixRMaj masked(DMatrixRMaj matrix, BitSet cells) {
    DMatrixRMaj kept = matrix.createLike();
    for (int cell = cells.nextSetBit(0); cell >= 0; cell = cells.nextSetBit(cell + 1)) {
      kept.data[cell] = matrix.data[cell];
    }
    return kept;
  }
}
