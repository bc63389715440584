package org.rankwise.mode.descent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.core.problem.CellDensity;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.Scope;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;

/**
 * The table as a grid of {@link Tile}s, one for each row set and column set. A block with no
 * observation has none, and costs nothing.
 */
final class TileGrid {
  /** The observed share above which matrix products on the whole block beat a loop over cells. */
  private static final double FULL_SHARE = 0.15;

  private final Problem problem;
  private final Partition rowSets;
  private final Partition columnSets;
  private final CellDensity density;
  private final Map<Integer, Tile> tiles = new TreeMap<>();

  TileGrid(Problem problem) {
    this.problem = problem;
    rowSets = problem.model().responses().rowSets();
    columnSets = problem.model().responses().columnSets();
    density = new CellDensity(problem, problem.noise().variances(new double[0]));
    Cells cells = problem.cells();
    int[] setOfColumn = IntStream.range(0, cells.columns()).map(columnSets::setOf).toArray();
    for (int r = 0; r < rowSets.count(); r++) {
      List<IntStream.Builder> members =
          Stream.generate(IntStream::builder).limit(columnSets.count()).toList();
      int[] start = cells.byRow().start();
      for (int cell = start[rowSets.from(r)]; cell < start[rowSets.to(r)]; cell++) {
        members.get(setOfColumn[cells.column(cell)]).accept(cell);
      }
      for (int c = 0; c < columnSets.count(); c++) {
        int[] own = members.get(c).build().toArray();
        if (own.length > 0) {
          tiles.put(r * columnSets.count() + c, tile(r, c, own));
        }
      }
    }
  }

  /** Returns the tiles on which a term acts. */
  Region region(Scope rows, Scope columns) {
    List<Region.Part> parts = new ArrayList<>();
    int top = 0;
    for (int r : rows.sets().stream().toArray()) {
      int side = 0;
      for (int c : columns.sets().stream().toArray()) {
        Tile tile = tiles.get(r * columnSets.count() + c);
        if (tile != null) {
          parts.add(
              new Region.Part(tile, top, top + rowSets.size(r), side, side + columnSets.size(c)));
        }
        side += columnSets.size(c);
      }
      top += rowSets.size(r);
    }
    return new Region(rows.size(), columns.size(), parts);
  }

  void forEach(Consumer<Tile> action) {
    tiles.values().forEach(action);
  }

  double sum(ToDoubleFunction<Tile> quantity) {
    return tiles.values().stream().mapToDouble(quantity).sum();
  }

  private Tile tile(int r, int c, int[] members) {
    Cells cells = problem.cells();
    int width = columnSets.size(c);
    long places = (long) rowSets.size(r) * width;
    boolean full = !cells.hasRepeats() && members.length >= FULL_SHARE * places;
    int[] cellAt = new int[full ? Math.toIntExact(places) : members.length];
    Arrays.fill(cellAt, Tile.HOLE);
    for (int n = 0; n < members.length; n++) {
      int cell = members[n];
      int at =
          full
              ? (cells.row(cell) - rowSets.from(r)) * width
                  + cells.column(cell)
                  - columnSets.from(c)
              : n;
      cellAt[at] = cell;
    }
    TileLayout layout =
        full
            ? new TileLayout.Full(rowSets.size(r), width)
            : new TileLayout.Listed(listed(r, c, members));
    return Tile.of(layout, problem, density, cellAt);
  }

  /** Returns a block's cells, in the order that they have in the table. */
  private Cells listed(int r, int c, int[] members) {
    Cells cells = problem.cells();
    if (rowSets.count() * columnSets.count() == 1) {
      return cells;
    }
    Table y = problem.model().responses();
    TableBuilder block =
        Table.builder(
                y.rowNames().subList(rowSets.from(r), rowSets.to(r)),
                y.columnNames().subList(columnSets.from(c), columnSets.to(c)))
            .allowRepeats();
    for (int cell : members) {
      block.add(cells.row(cell) - rowSets.from(r), cells.column(cell) - columnSets.from(c), 0);
    }
    return new Cells(block.build());
  }
}
