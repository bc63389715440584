package org.rankwise.output;

import java.io.Writer;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.LongStream;
import org.rankwise.core.draws.Reports;
import org.rankwise.core.random.Parallel;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Progress;
import org.rankwise.fit.Summary;

/** Writes estimates as lines of row, column, estimate, sd, lower, upper. */
public final class EstimateWriter {
  /** The names of the columns. */
  public static final List<String> HEADER =
      List.of("row", "column", "estimate", "sd", "lower", "upper");

  private static final int CELLS_PER_TASK = 512;
  private static final int TASKS_PER_THREAD = 8;

  private final CsvLines lines;
  private final double level;
  private final int threads;
  private final Progress progress;

  /** Writes the header. Intervals will have probability {@code level}. */
  public EstimateWriter(Writer out, double level, int threads, Progress progress) {
    lines = new CsvLines(out);
    this.level = level;
    this.threads = threads;
    this.progress = progress;
    lines.write(HEADER);
  }

  /** Writes every entry, row by row. */
  public void writeAll(Estimates estimates) {
    long count = (long) estimates.rowNames().size() * estimates.columnNames().size();
    write(estimates, LongStream.range(0, count), count, (i, j, value) -> {});
  }

  /**
   * Writes chosen entries in the order given; row order is the fastest.
   *
   * @param cells each entry as row * columns + column
   * @param count how many there are, for the progress reports
   * @param written hears each estimate, in the same order
   */
  public void write(Estimates estimates, LongStream cells, long count, Table.CellVisitor written) {
    int columns = estimates.columnNames().size();
    long[] batch = new long[CELLS_PER_TASK * TASKS_PER_THREAD * Math.min(threads, 256)];
    PrimitiveIterator.OfLong remaining = cells.iterator();
    long done = 0;
    while (remaining.hasNext()) {
      int size = 0;
      while (size < batch.length && remaining.hasNext()) {
        batch[size++] = remaining.nextLong();
      }
      Summary[] summaries = summarise(estimates, batch, size);
      for (int at = 0; at < size; at++) {
        int i = (int) (batch[at] / columns);
        int j = (int) (batch[at] % columns);
        Summary summary = summaries[at];
        lines.write(List.of(estimates.rowNames().get(i), estimates.columnNames().get(j)), summary);
        written.visit(i, j, summary.estimate());
      }
      done += size;
      Reports.advance(progress, "summarising", done, count);
    }
  }

  /** Each task takes a contiguous run, because cells of one row share most of their work. */
  private Summary[] summarise(Estimates estimates, long[] cells, int size) {
    int columns = estimates.columnNames().size();
    Summary[] summaries = new Summary[size];
    Parallel.forEach(
        (size + CELLS_PER_TASK - 1) / CELLS_PER_TASK,
        threads,
        task -> {
          int end = Math.min(size, (task + 1) * CELLS_PER_TASK);
          for (int at = task * CELLS_PER_TASK; at < end; at++) {
            summaries[at] =
                estimates.summary((int) (cells[at] / columns), (int) (cells[at] % columns), level);
          }
        });
    return summaries;
  }
}
