package org.rankwise.input.tables;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.rankwise.core.check.Wording;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.input.formats.Encodings;
import org.rankwise.input.formats.Grid;
import org.rankwise.input.formats.Grid.Column;
import org.rankwise.input.formats.HeaderRule;
import org.rankwise.input.formats.Ids;
import org.rankwise.input.formats.Limits;
import org.rankwise.input.formats.Origin;
import org.rankwise.input.formats.ReadOptions;
import org.rankwise.input.formats.Remarks;
import org.rankwise.input.formats.Source;
import org.rankwise.output.memory.Heap;
import org.rankwise.output.text.FailureText;

/** A file of data, what is declared about it, and each way to read it. Immutable. */
public final class DataFile {
  private final Origin origin;
  private final ReadOptions options;

  private DataFile(Origin origin, ReadOptions options) {
    this.origin = origin;
    this.options = options;
  }

  /** Names a file, which is not opened yet. */
  public static DataFile of(Path path) {
    return new DataFile(Origin.of(path, TenXFiles::matrixAt), new ReadOptions());
  }

  /** Takes a stream, which this and all its copies share, and what messages call it. */
  public static DataFile of(InputStream stream, String name) {
    return new DataFile(Origin.of(stream, name), new ReadOptions());
  }

  /** Returns a copy with more declared, or refuses what cannot be. */
  public DataFile with(Consumer<ReadOptions> change) {
    ReadOptions changed = options.copy();
    change.accept(changed);
    changed.check();
    return new DataFile(origin, changed);
  }

  /** Reads a matrix of numbers with holes. Rows and columns without names are named 1, 2, ... */
  public MatrixRead matrix() {
    return matrix(column -> Optional.empty());
  }

  MatrixRead matrix(Function<Column, Optional<Boolean>> knownIds) {
    return read(
        (file, declared, remarks) ->
            file.isMatrixMarket()
                ? MatrixMarket.read(file, declared, remarks)
                : MatrixReader.read(
                    new Grid(file, declared, HeaderRules::matrix, remarks), knownIds));
  }

  /** Reads predictors. Text columns become indicators, and by default nothing may be missing. */
  public PredictorsRead predictors() {
    return predictors(column -> Optional.empty());
  }

  PredictorsRead predictors(Function<Column, Optional<Boolean>> knownIds) {
    return read(
        (file, declared, remarks) ->
            file.isMatrixMarket()
                ? asPredictors(MatrixMarket.read(file, declared, remarks), remarks)
                : new PredictorReader(
                        new Grid(file, declared, HeaderRules::matrix, remarks), knownIds)
                    .read());
  }

  /** Reads new rows of predictors as an earlier file was read. Columns are matched by name. */
  public PredictorsRead predictors(Encoding encoding) {
    Set<String> names =
        Stream.concat(
                encoding.variables().stream().map(variable -> Ids.canonical(variable.name())),
                options.groups.stream().map(GroupColumns::heading))
            .collect(Collectors.toSet());
    return read(
        (file, declared, remarks) -> {
          if (file.isMatrixMarket()) {
            PredictorsRead data = asPredictors(MatrixMarket.read(file, declared, remarks), remarks);
            if (!data.encoding().equals(encoding)) {
              throw remarks.refusal(
                  "the fit needs the columns "
                      + Wording.listed(encoding.predictorNames())
                      + ". Give a table with a header.");
            }
            return data;
          }
          Grid grid = new Grid(file, declared, HeaderRules.naming(names), remarks);
          return new PredictorReader(grid, column -> Frame.isSpare(grid, column, names))
              .read(encoding);
        });
  }

  /** Reads lines of row id, column id and value, or MatrixMarket. Ids may be any text. */
  public MatrixRead triples() {
    return read(
        (file, declared, remarks) ->
            file.isMatrixMarket()
                ? MatrixMarket.read(file, declared, remarks)
                : LongReader.triples(
                    new Grid(file, declared, HeaderRules::triples, remarks), List.of()));
  }

  /** As {@link #triples()}, from the columns with these names, or these places from 1. */
  public MatrixRead triples(String row, String column, String value) {
    return read(
        (file, declared, remarks) -> {
          remarks.refuseIf(file.isMatrixMarket(), "--columns", "MatrixMarket");
          return LongReader.triples(
              new Grid(file, declared, HeaderRules::triples, remarks), List.of(row, column, value));
        });
  }

  /** Reads lines of row id and column id. The known ids serve only to recognise a header. */
  public CellList cells(Collection<String> knownRows, Collection<String> knownColumns) {
    return readTable(HeaderRules.cells(knownRows, knownColumns), LongReader::cells);
  }

  /** Reads the columns of a long table that have these names, or these places from 1. */
  public NamedColumns columns(List<String> names) {
    return readTable(HeaderRules::triples, grid -> new NamedColumns(grid, names));
  }

  /** Tells whether a name, range or pattern stands for any of the file's columns. */
  public boolean hasColumns(String meant) {
    return with(changed -> changed.columnCodes = List.of())
        .read(
            (file, declared, remarks) ->
                !file.isMatrixMarket()
                    && new Grid(file, declared, HeaderRules::triples, remarks).has(meant));
  }

  /** Returns the top of the first column, if the file has a header. */
  Optional<Column> firstColumn() {
    return read(
        (file, declared, remarks) ->
            file.isMatrixMarket()
                ? Optional.empty()
                : Optional.of(new Grid(file, declared, HeaderRules::matrix, remarks))
                    .filter(Grid::hasHeader)
                    .map(grid -> grid.columns().get(0)));
  }

  @Override
  public String toString() {
    return origin.toString();
  }

  private PredictorsRead asPredictors(MatrixRead data, Remarks remarks) {
    Table table = data.table();
    if (!options.predictorHoles && table.observations() < (long) table.rows() * table.columns()) {
      throw remarks.refusal(
          "predictors cannot be missing. List every cell, or give --unlisted zero.");
    }
    return new PredictorsRead(
        table,
        Encoding.numeric(table.columnNames()),
        data.margins(),
        data.notes(),
        GroupColumns.NONE);
  }

  /** One way to read a file from its start. */
  @FunctionalInterface
  private interface Reading<T> {
    T from(Source file, ReadOptions declared, Remarks remarks) throws IOException;
  }

  /** One way to read a table with columns, which MatrixMarket is not. */
  @FunctionalInterface
  private interface TableReading<T> {
    T from(Grid grid) throws IOException;
  }

  private <T> T readTable(HeaderRule rule, TableReading<T> reading) {
    return read(
        (file, declared, remarks) -> {
          if (file.isMatrixMarket()) {
            throw remarks.refusal(
                "this is MatrixMarket, but a table is needed here. Give CSV or xlsx.");
          }
          return reading.from(new Grid(file, declared, rule, remarks));
        });
  }

  private <T> T read(Reading<T> reading) {
    Remarks remarks = new Remarks(toString());
    try {
      try {
        return attempt(reading, options, remarks);
      } catch (CharacterCodingException undecodable) {
        ReadOptions recoded = options.copy();
        recoded.encoding = Encodings.recover(origin.source(), options, remarks);
        Remarks afresh = new Remarks(toString());
        afresh.warn(
            "the text is not UTF-8 and was read as "
                + recoded.encoding
                + ". If names look wrong, give --encoding.");
        return attempt(reading, recoded, afresh);
      }
    } catch (Limits.Exceeded beyond) {
      throw beyond.refusal(remarks);
    } catch (OutOfMemoryError full) {
      // No estimate covers ids of every length. What was read is garbage by now.
      throw remarks.refusal("the table is past the limit that the heap sets. " + Heap.exhausted());
    } catch (IOException failure) {
      throw unreadable(failure);
    } catch (UncheckedIOException failure) {
      throw unreadable(Objects.requireNonNull(failure.getCause()));
    }
  }

  private <T> T attempt(Reading<T> reading, ReadOptions declared, Remarks remarks)
      throws IOException {
    try {
      Source source = origin.source();
      if (source.isMatrixMarket()) {
        declared.refuseTableOptions(remarks, "MatrixMarket");
      }
      return reading.from(source, declared, remarks);
    } catch (UncheckedIOException failure) {
      throw Objects.requireNonNull(failure.getCause());
    }
  }

  private BadInputException unreadable(IOException failure) {
    boolean damaged = failure instanceof EOFException || failure instanceof ZipException;
    return new BadInputException(
        "Cannot read "
            + origin
            + ": "
            + (damaged ? "the compressed data are damaged or cut short" : FailureText.of(failure))
            + ".",
        failure);
  }
}
