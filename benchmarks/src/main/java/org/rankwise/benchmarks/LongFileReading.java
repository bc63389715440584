package org.rankwise.benchmarks;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.rankwise.core.random.Rng;
import org.rankwise.input.InputFile;

/** Times reading a long file into a table, beside FastCSV's bare pass over it. */
public final class LongFileReading {
  private static final long USERS = 100_000;
  private static final long ITEMS = 10_000;

  /** Shares no factor with the number of cells, so its multiples scatter and never repeat. */
  private static final long STRIDE = 618_033_989;

  private static final int ROUNDS = 7;

  private LongFileReading() {}

  /** Prints the median seconds of each, for lines grouped by user and for scattered lines. */
  public static void main(String[] args) throws IOException {
    int lines = 10_000_000;
    Path file = Files.createTempFile("ratings", ".csv");
    try {
      for (boolean scattered : new boolean[] {false, true}) {
        write(file, lines, scattered);
        compare(file, lines, scattered ? "scattered" : "grouped by user");
      }
    } finally {
      Files.delete(file);
    }
  }

  private static void write(Path file, int lines, boolean scattered) throws IOException {
    Rng rng = Rng.stream(1);
    long gap = USERS * ITEMS / lines;
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("user,item,rating\n");
      for (long line = 0; line < lines; line++) {
        long cell = scattered ? line * STRIDE % (USERS * ITEMS) : line * gap + rng.nextLong(gap);
        out.write(
            "u" + cell / ITEMS + ",i" + cell % ITEMS + "," + (2 + rng.nextInt(9)) / 2.0 + "\n");
      }
    }
  }

  private static void compare(Path file, int lines, String order) throws IOException {
    double[] bare = new double[ROUNDS];
    double[] ours = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      long start = System.nanoTime();
      long fields = 0;
      try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(file)) {
        for (CsvRecord line : reader) {
          fields += line.getFieldCount();
        }
      }
      long middle = System.nanoTime();
      int cells = InputFile.of(file).triples().table().observations();
      ours[round] = (System.nanoTime() - middle) / 1e9;
      bare[round] = (middle - start) / 1e9;
      if (cells != lines || fields != 3 * (lines + 1L)) {
        throw new IllegalStateException("Lines were lost.");
      }
    }
    Arrays.sort(bare);
    Arrays.sort(ours);
    Figure.print(
        "Ten million lines, " + order,
        "%.2f times FastCSV's %.2f s",
        ours[ROUNDS / 2] / bare[ROUNDS / 2],
        bare[ROUNDS / 2]);
  }
}
