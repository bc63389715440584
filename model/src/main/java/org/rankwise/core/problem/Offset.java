package org.rankwise.core.problem;

import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.model.Model;

/** A known summand of the mean: one column for all responses, or one for each. */
public record Offset(DMatrixRMaj values) {
  /** Returns a model's offset, if it has one. */
  public static Optional<Offset> of(Model model) {
    return model.offset().map(table -> new Offset(table.toMatrix()));
  }

  /** Returns the responses, less the offset in the columns that are location-scale. */
  public static Table netResponses(Model model) {
    Table y = model.responses();
    Optional<Offset> offset = of(model);
    if (offset.isEmpty()) {
      return y;
    }
    TableBuilder net = y.blank().allowRepeats();
    y.forEach(
        (i, j, value) ->
            net.add(i, j, isAbsorbed(model, j) ? value - offset.get().at(i, j) : value));
    return net.build();
  }

  /**
   * Returns what {@link #netResponses} leaves to be added to each observation's mean, if anything.
   */
  public static double @Nullable [] remainder(Model model) {
    Optional<Offset> offset = of(model);
    if (offset.isEmpty() || model.likelihood().isLocationScale()) {
      return null;
    }
    DoubleStream.Builder atCells = DoubleStream.builder();
    model
        .responses()
        .forEach((i, j, value) -> atCells.add(isAbsorbed(model, j) ? 0 : offset.get().at(i, j)));
    return atCells.build().toArray();
  }

  /** Returns the offset of a cell. */
  public double at(int row, int column) {
    return values.numCols == 1 ? values.data[row] : values.unsafe_get(row, column);
  }

  /** Returns its mean over the rows of a column. */
  double mean(int column) {
    return IntStream.range(0, values.numRows)
        .mapToDouble(i -> at(i, column))
        .average()
        .orElseThrow();
  }

  private static boolean isAbsorbed(Model model, int column) {
    return model.likelihood().ofColumn(column).isLocationScale();
  }
}
