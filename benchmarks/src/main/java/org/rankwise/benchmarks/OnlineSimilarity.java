package org.rankwise.benchmarks;

import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.examples.similarity.Items;
import org.rankwise.fit.Progress;
import org.rankwise.similarity.Correction;
import org.rankwise.similarity.Measure;
import org.rankwise.similarity.OnlineCorrection;

/** Times one online update of a similarity matrix against OffMC on the whole matrix. */
public final class OnlineSimilarity {
  private static final int WARMUP_ITEMS = 10;
  private static final int TIMED_ITEMS = 21;

  private OnlineSimilarity() {}

  /**
   * Prints a line for short vectors and one for vectors so long that the matrix has full rank,
   * which is the update's worst case. Arguments: the stored items (2000), and the seconds after
   * which OffMC is stopped (12). Its time is then a lower bound, and the line says so.
   */
  public static void main(String[] args) {
    int stored = args.length > 0 ? Integer.parseInt(args[0]) : 2000;
    double patience = args.length > 1 ? Double.parseDouble(args[1]) : 12;
    for (int features : new int[] {stored / 10, stored * 5 / 4}) {
      compare(stored, features, patience);
    }
  }

  private static void compare(int stored, int features, double patience) {
    Rng rng = Rng.stream(1);
    int first = stored - WARMUP_ITEMS;
    int items = stored + TIMED_ITEMS;
    DMatrixRMaj vectors =
        Items.hiding(Items.nearRankFive(items, features, rng), first, 0.5, rng).seen();
    DMatrixRMaj raw = Measure.COSINE.between(vectors, vectors);
    OnlineCorrection online =
        OnlineCorrection.of(CommonOps_DDRM.extract(raw, 0, first, 0, first), Measure.COSINE);
    double[] seconds = new double[items - first];
    for (int i = first; i < items; i++) {
      double[] column = Arrays.copyOfRange(raw.data, i * items, i * items + i);
      long start = System.nanoTime();
      online.add(column);
      seconds[i - first] = (System.nanoTime() - start) / 1e9;
    }
    double update = Arrays.stream(seconds).skip(WARMUP_ITEMS).average().orElseThrow();
    Table whole = Table.of(CommonOps_DDRM.extract(raw, 0, stored + 1, 0, stored + 1));
    Deadline deadline = new Deadline(System.nanoTime(), patience);
    String ending;
    try {
      Objects.requireNonNull(
          Correction.by(Correction.Method.OFFMC).progress(deadline).ofMatrix(whole));
      ending = "";
    } catch (CancellationException stopped) {
      ending = "over ";
    }
    double full = deadline.elapsed();
    Figure.print(
        "One update at %,d items of rank %,d, against OffMC".formatted(stored, online.rank()),
        "%s%,.0f times as fast, in %.1f ms",
        ending,
        full / update,
        1000 * update);
  }

  private record Deadline(long start, double seconds) implements Progress {
    double elapsed() {
      return (System.nanoTime() - start) / 1e9;
    }

    @Override
    public void report(String stage, long done, long total) {}

    @Override
    public boolean isCancelled() {
      return elapsed() > seconds;
    }
  }
}
