package org.rankwise.input.tables;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.check.Wording;
import org.rankwise.input.formats.ReadOptions;
import org.rankwise.input.formats.Remarks;

/**
 * The layout of 10x Genomics: matrix.mtx, with features.tsv or genes.tsv for its rows and
 * barcodes.tsv for its columns. Each may be gzipped, and GEO adds the same text to all three names.
 */
final class TenXFiles {
  private static final Pattern MATRIX = Pattern.compile("(.*)matrix(.*)\\.mtx(?:\\.gz)?");

  private final Optional<Path> matrix;
  private final ReadOptions options;
  private final Remarks remarks;

  /** The names of a matrix's rows and columns, which are numbers where no file gave them. */
  record Names(List<String> rows, List<String> columns, Margins margins) {}

  TenXFiles(Optional<Path> matrix, ReadOptions options, Remarks remarks) {
    this.matrix = matrix;
    this.options = options;
    this.remarks = remarks;
  }

  /** Returns the one matrix in a folder, and any other path as it is. */
  static Path matrixAt(Path place) throws IOException {
    if (!Files.isDirectory(place)) {
      return place;
    }
    List<String> found;
    try (Stream<Path> files = Files.list(place)) {
      found =
          files
              .map(TenXFiles::name)
              .filter(name -> MATRIX.matcher(name).matches() && !name.startsWith("."))
              .sorted()
              .toList();
    }
    if (found.isEmpty()) {
      throw new IOException("it is a folder with no matrix.mtx or matrix.mtx.gz. Name a file");
    }
    if (!found.stream().allMatch(List.of(found.get(0), found.get(0) + ".gz")::contains)) {
      throw new IOException(
          "it is a folder with the matrices " + Wording.listed(found) + ". Name one of them");
    }
    return place.resolve(found.get(0));
  }

  /** Attaches the names that lie beside the matrix, unless the options decline them. */
  Names names(int rows, int columns) {
    Optional<Path> featureFile = beside("features").or(() -> beside("genes"));
    Optional<Path> barcodeFile = beside("barcodes");
    boolean rowsWanted = Boolean.TRUE.equals(options.rowNames) || options.rowNameColumn != null;
    remarks.refuseIf(
        (rowsWanted && featureFile.isEmpty())
            || (Boolean.TRUE.equals(options.header) && barcodeFile.isEmpty()),
        "an option about names",
        "MatrixMarket");
    boolean rowsDeclined = Boolean.FALSE.equals(options.rowNames);
    boolean columnsDeclined = Boolean.FALSE.equals(options.header);
    int most = Math.max(rows, columns);
    TenXList down = rowsDeclined ? null : read(featureFile, most, !prefersIds());
    TenXList across = columnsDeclined ? null : read(barcodeFile, most, false);
    // Scanpy keeps cells in rows, and its exports often stay that way.
    if (down != null
        && across != null
        && rows != columns
        && down.size() == columns
        && across.size() == rows) {
      return attach(across, down, rows, columns);
    }
    return attach(down, across, rows, columns);
  }

  private Names attach(@Nullable TenXList down, @Nullable TenXList across, int rows, int columns) {
    return new Names(
        side(down, rows, "row", "--row-names no"),
        side(across, columns, "column", "--header no"),
        new Margins(across != null, down != null, ""));
  }

  private List<String> side(@Nullable TenXList list, int count, String noun, String declining) {
    if (list == null) {
      return Frame.numbered(count);
    }
    String instead = "number the " + noun + "s with " + declining + ".";
    if (list.size() != count) {
      throw remarks.refusal(
          "the matrix has "
              + Wording.counted(count, noun)
              + ", but "
              + name(list.file())
              + " beside it has "
              + list.describeSize()
              + ". Use the file that belongs to it, with one line a name and no header, or "
              + instead);
    }
    List<String> names = list.distinct("Correct it, or " + instead);
    remarks.note(noun + "s are named from " + name(list.file()) + "." + list.describeRepeats());
    return names;
  }

  private boolean prefersIds() {
    String column = options.rowNameColumn;
    if (column != null && !column.matches("(?i)id|symbol|1|2")) {
      throw remarks.refusal("--row-names must be id, symbol or no for a 10x matrix.");
    }
    return column != null && column.matches("(?i)id|1");
  }

  private @Nullable TenXList read(Optional<Path> file, int expected, boolean symbols) {
    return file.map(path -> new TenXList(path, options, expected, symbols)).orElse(null);
  }

  private Optional<Path> beside(String word) {
    Matcher parts = MATRIX.matcher(matrix.map(TenXFiles::name).orElse(""));
    if (!parts.matches()) {
      return Optional.empty();
    }
    return Stream.of(".tsv", ".tsv.gz")
        .map(
            ending ->
                matrix
                    .orElseThrow()
                    .resolveSibling(parts.group(1) + word + parts.group(2) + ending))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }
}
