package org.rankwise.input.tables;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.input.formats.Bound;
import org.rankwise.input.formats.Grid;
import org.rankwise.input.formats.Grid.Column;
import org.rankwise.input.formats.IdQueue;
import org.rankwise.input.formats.Ids;
import org.rankwise.input.formats.Line;
import org.rankwise.input.formats.LineBatch;

/**
 * The cells of a long file. Reading numbers and looking ids up takes as long as splitting the
 * lines, so a second thread does it, a batch behind the parser and in the file's order.
 */
final class LongCells implements CellStream {
  private final Grid grid;
  private final Column row;
  private final Column column;
  private final Column value;
  private final Ids rowIds = new Ids();
  private final Ids columnIds = new Ids();
  private final CensoredCells censored;

  LongCells(Grid grid, Column row, Column column, Column value, CensoredCells censored) {
    this.censored = censored;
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
      Relay relay = new Relay(worker, new Decoder(visitor));
      try {
        grid.forEach(relay::add);
      } catch (BadInputException failure) {
        // The lines still waiting come earlier in the file, and so would a fault of theirs.
        relay.finish();
        throw failure;
      }
      relay.finish();
    } finally {
      worker.shutdownNow();
    }
  }

  /** Fills one batch while the worker empties earlier ones. */
  private static final class Relay {
    /** Enough that neither thread waits when the other is held up for a moment. */
    private static final int WAITING = 16;

    private final ExecutorService worker;
    private final Decoder decoder;
    private LineBatch filling = new LineBatch();
    private final Deque<CompletableFuture<LineBatch>> behind = new ArrayDeque<>();

    Relay(ExecutorService worker, Decoder decoder) {
      this.worker = worker;
      this.decoder = decoder;
    }

    void add(Line line) {
      filling.add(line);
      if (filling.isFull()) {
        LineBatch full = filling;
        // Each batch waits for the last, so none is decoded after a fault.
        CompletableFuture<LineBatch> last =
            behind.isEmpty() ? CompletableFuture.completedFuture(full) : behind.getLast();
        behind.add(last.thenApplyAsync(earlier -> decoder.drain(full), worker));
        filling =
            behind.size() > WAITING || behind.getFirst().isDone() ? awaitOldest() : new LineBatch();
      }
    }

    void finish() {
      while (!behind.isEmpty()) {
        awaitOldest();
      }
      decoder.drain(filling);
    }

    private LineBatch awaitOldest() {
      try {
        LineBatch emptied = behind.getFirst().join();
        behind.removeFirst();
        return emptied;
      } catch (CompletionException failure) {
        if (failure.getCause() instanceof Error error) {
          throw error;
        }
        throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
      }
    }
  }

  /**
   * Turns batches of lines into cells. It keeps no counter, which could share a cache line with
   * what the parser reads.
   */
  private final class Decoder {
    private final Visitor visitor;
    private final IdQueue rows = new IdQueue(rowIds);
    private final IdQueue columns = new IdQueue(columnIds);
    private final long[] lines = new long[LineBatch.CAPACITY];
    private final double[] values = new double[LineBatch.CAPACITY];
    private final @Nullable Bound[] bounds = new Bound[LineBatch.CAPACITY];
    private final boolean takesBounds = !grid.options().censored.isEmpty();

    Decoder(Visitor visitor) {
      this.visitor = visitor;
    }

    /** Hands the cells over and returns the batch, empty. */
    LineBatch drain(LineBatch batch) {
      int size = batch.drain(this::read);
      int[] rowIndices = rows.drain(size);
      int[] columnIndices = columns.drain(size);
      for (int at = 0; at < size; at++) {
        Bound bound = bounds[at];
        if (bound != null) {
          censored.add(rowIndices[at], columnIndices[at], bound);
        }
        visitor.visit(lines[at], rowIndices[at], columnIndices[at], values[at]);
      }
      return batch;
    }

    private void read(Line line, int place) {
      rows.put(place, line, grid.idField(line, row));
      columns.put(place, line, grid.idField(line, column));
      lines[place] = line.number();
      Bound bound = takesBounds ? grid.bound(line, value) : null;
      bounds[place] = bound;
      values[place] = bound == null ? grid.number(line, value) : bound.limit();
    }
  }
}
