package org.rankwise.input;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.rankwise.data.Table;
import org.rankwise.grid.Grid;
import org.rankwise.grid.Grid.Column;
import org.rankwise.grid.Ids;
import org.rankwise.grid.Line;

/**
 * The cells of a long file. Looking ids up waits on memory for as long as parsing takes, so a
 * second thread does it, a batch behind the parser and in the file's order.
 */
final class LongCells implements CellStream {
  private static final int BATCH_LINES = 1 << 14;

  private final Grid grid;
  private final Column row;
  private final Column column;
  private final Column value;
  private final Ids rowIds = new Ids();
  private final Ids columnIds = new Ids();

  LongCells(Grid grid, Column row, Column column, Column value) {
    this.grid = grid;
    this.row = row;
    this.column = column;
    this.value = value;
  }

  Table toTable() throws IOException {
    return toTable(rowIds.names(), columnIds.names(), grid.options(), grid.remarks());
  }

  @Override
  public void forEach(Visitor visitor) throws IOException {
    ExecutorService worker = Executors.newSingleThreadExecutor();
    try {
      Relay relay = new Relay(worker, visitor);
      grid.forEach(relay::add);
      relay.awaitBehind();
      relay.filling.visit(visitor);
    } finally {
      worker.shutdownNow();
    }
  }

  /** Fills one batch while the worker empties the other. */
  private final class Relay {
    private final ExecutorService worker;
    private final Visitor visitor;
    private Batch filling = new Batch();
    private CompletableFuture<Batch> behind = CompletableFuture.completedFuture(new Batch());

    Relay(ExecutorService worker, Visitor visitor) {
      this.worker = worker;
      this.visitor = visitor;
    }

    void add(Line line) {
      filling.add(line);
      if (filling.size == BATCH_LINES) {
        Batch full = filling;
        filling = awaitBehind();
        behind = CompletableFuture.supplyAsync(() -> full.visit(visitor), worker);
      }
    }

    Batch awaitBehind() {
      try {
        return behind.join();
      } catch (CompletionException failure) {
        if (failure.getCause() instanceof Error error) {
          throw error;
        }
        throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
      }
    }
  }

  private final class Batch {
    // Row ids and column ids in turn, as the fields of one long line.
    private final Line ids = new Line();
    private final long[] lines = new long[BATCH_LINES];
    private final double[] values = new double[BATCH_LINES];
    private int size;

    void add(Line line) {
      ids.add(line, grid.idField(line, row));
      ids.add(line, grid.idField(line, column));
      lines[size] = line.number();
      values[size++] = grid.number(line, value);
    }

    /** Hands the cells over and returns this batch, empty. */
    Batch visit(Visitor visitor) {
      for (int at = 0; at < size; at++) {
        visitor.visit(
            lines[at], rowIds.indexOf(ids, 2 * at), columnIds.indexOf(ids, 2 * at + 1), values[at]);
      }
      ids.begin(0);
      size = 0;
      return this;
    }
  }
}
