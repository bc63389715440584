package org.rankwise.input;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.rankwise.check.Checks;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.grid.Encodings;
import org.rankwise.grid.Grid;
import org.rankwise.grid.Grid.Column;
import org.rankwise.grid.Ids;
import org.rankwise.grid.ReadOptions;
import org.rankwise.grid.Remarks;
import org.rankwise.grid.Source;
import org.rankwise.text.FailureText;

/**
 * A file of data and what is declared about it. Immutable: each option returns a changed copy.
 * Delimited text, gzip, xlsx and MatrixMarket are told by their content. Whatever is not declared
 * is detected, and a file that could be read in two ways is refused with a {@link
 * BadInputException} that names the place and the option, in its command-line spelling.
 */
public final class InputFile {
  private final Path path;
  private final ReadOptions options;
  private @Nullable Source source;

  private InputFile(Path path, ReadOptions options) {
    this.path = path;
    this.options = options;
  }

  /** Names a file, which is not opened yet. */
  public static InputFile of(Path path) {
    return new InputFile(path, new ReadOptions());
  }

  /** Declares the encoding of a text file that has no byte-order mark. */
  public InputFile encoding(Charset charset) {
    return with(changed -> changed.encoding = charset);
  }

  /** Declares the character between fields. A space stands for any run of spaces. */
  public InputFile separator(char separator) {
    if ("\"\r\n".indexOf(separator) >= 0) {
      throw new BadInputException("A quote or a line end cannot separate fields.");
    }
    return with(changed -> changed.separator = separator);
  }

  /** Declares the decimal mark, a point or a comma. The other may then mark thousands. */
  public InputFile decimal(char mark) {
    if (mark != '.' && mark != ',') {
      throw new BadInputException("The decimal mark must be a point or a comma.");
    }
    return with(changed -> changed.decimal = mark);
  }

  /** Chooses a workbook's sheet by name. */
  public InputFile sheet(String name) {
    return with(changed -> changed.sheet = name);
  }

  /** Passes over lines at the top. */
  public InputFile skip(int lines) {
    return with(changed -> changed.skip = Checks.atLeast("The number of lines to skip", 0, lines));
  }

  /** Declares whether the table's first line names its columns. */
  public InputFile header(boolean present) {
    return with(changed -> changed.header = present);
  }

  /** Declares whether a matrix's first column names its rows. */
  public InputFile rowNames(boolean present) {
    return with(changed -> changed.rowNames = present);
  }

  /** Chooses the column that names a matrix's rows. */
  public InputFile rowNames(String column) {
    return with(changed -> changed.rowNameColumn = column);
  }

  /** Declares words or numbers that mark a hole, beside NA, an empty field and the like. */
  public InputFile missing(List<String> spellings) {
    return with(changed -> changed.missing = List.copyOf(spellings));
  }

  /** Leaves columns out. */
  public InputFile ignore(List<String> columns) {
    return with(changed -> changed.ignored = List.copyOf(columns));
  }

  /** Declares predictors to be categories, though they may look like numbers or ids. */
  public InputFile categorical(List<String> columns) {
    return with(changed -> changed.categorical = List.copyOf(columns));
  }

  /** Gives every level of the first text predictor an indicator, for a model with no intercept. */
  public InputFile withoutBaseline() {
    return with(changed -> changed.baseline = false);
  }

  /** Lets numeric predictors be missing, for a method that corrects for their holes. */
  public InputFile allowMissingPredictors() {
    return with(changed -> changed.predictorHoles = true);
  }

  /** Declares that a long or MatrixMarket file may observe a cell more than once. */
  public InputFile allowRepeats() {
    return with(changed -> changed.repeats = true);
  }

  /** Declares unlisted cells to be zero or missing. MatrixMarket coordinates need this. */
  public InputFile unlistedAreZero(boolean zero) {
    return with(changed -> changed.unlistedAreZero = zero);
  }

  /** Declares whether 01/02/2020 is in February. */
  public InputFile dayFirst(boolean dayBeforeMonth) {
    return with(changed -> changed.dayFirst = dayBeforeMonth);
  }

  /** Reads a matrix of numbers with holes. Rows and columns without names are named 1, 2, ... */
  public MatrixData matrix() {
    return matrix(column -> Optional.empty());
  }

  MatrixData matrix(Function<Column, Optional<Boolean>> knownIds) {
    return read(
        (file, declared, remarks) ->
            file.isMatrixMarket()
                ? MatrixMarket.read(file, declared, remarks)
                : MatrixReader.read(
                    new Grid(file, declared, HeaderRules::matrix, remarks), knownIds));
  }

  /** Reads predictors. Text columns become indicators, and by default nothing may be missing. */
  public PredictorData predictors() {
    return predictors(column -> Optional.empty());
  }

  PredictorData predictors(Function<Column, Optional<Boolean>> knownIds) {
    return read(
        (file, declared, remarks) ->
            file.isMatrixMarket()
                ? asPredictors(MatrixMarket.read(file, declared, remarks), remarks)
                : new PredictorReader(
                        new Grid(file, declared, HeaderRules::matrix, remarks), knownIds)
                    .read());
  }

  /** Reads new rows of predictors as an earlier file was read. Columns are matched by name. */
  public PredictorData predictors(PredictorEncoding encoding) {
    Set<String> names =
        encoding.variables().stream()
            .map(variable -> Ids.canonical(variable.name()))
            .collect(Collectors.toSet());
    return read(
        (file, declared, remarks) -> {
          if (file.isMatrixMarket()) {
            PredictorData data = asPredictors(MatrixMarket.read(file, declared, remarks), remarks);
            if (!data.encoding().equals(encoding)) {
              throw remarks.refusal(
                  "the fit needs the columns "
                      + Remarks.listed(encoding.predictorNames())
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
  public MatrixData triples() {
    return read(
        (file, declared, remarks) ->
            file.isMatrixMarket()
                ? MatrixMarket.read(file, declared, remarks)
                : LongReader.triples(
                    new Grid(file, declared, HeaderRules::triples, remarks), List.of()));
  }

  /** As {@link #triples()}, from the columns with these names, or these places from 1. */
  public MatrixData triples(String row, String column, String value) {
    return read(
        (file, declared, remarks) -> {
          remarks.refuseIf(file.isMatrixMarket(), "--columns", "MatrixMarket");
          return LongReader.triples(
              new Grid(file, declared, HeaderRules::triples, remarks), List.of(row, column, value));
        });
  }

  /** Reads lines of row id and column id. The known ids serve only to recognise a header. */
  public CellList cells(Collection<String> knownRows, Collection<String> knownColumns) {
    return read(
        (file, declared, remarks) ->
            LongReader.cells(
                new Grid(file, declared, HeaderRules.cells(knownRows, knownColumns), remarks)));
  }

  /** Reads the columns of a long table that have these names, or these places from 1. */
  public NamedColumns columns(List<String> names) {
    return read(
        (file, declared, remarks) ->
            new NamedColumns(new Grid(file, declared, HeaderRules::triples, remarks), names));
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
    return path.toString();
  }

  private PredictorData asPredictors(MatrixData data, Remarks remarks) {
    Table table = data.table();
    if (!options.predictorHoles && table.observations() < (long) table.rows() * table.columns()) {
      throw remarks.refusal(
          "predictors cannot be missing. List every cell, or give --unlisted zero.");
    }
    return new PredictorData(
        table, PredictorEncoding.numeric(table.columnNames()), data.margins(), data.notes());
  }

  /** One way to read a file from its start. */
  @FunctionalInterface
  private interface Reading<T> {
    T from(Source file, ReadOptions declared, Remarks remarks) throws IOException;
  }

  private <T> T read(Reading<T> reading) {
    Remarks remarks = new Remarks(toString());
    try {
      try {
        return attempt(reading, options, remarks);
      } catch (CharacterCodingException undecodable) {
        ReadOptions recoded = options.copy();
        recoded.encoding = Encodings.recover(source(), options, remarks);
        Remarks afresh = new Remarks(toString());
        afresh.warn(
            "the text is not UTF-8 and was read as "
                + recoded.encoding
                + ". If names look wrong, give --encoding.");
        return attempt(reading, recoded, afresh);
      }
    } catch (IOException failure) {
      throw unreadable(failure);
    } catch (UncheckedIOException failure) {
      throw unreadable(Objects.requireNonNull(failure.getCause()));
    }
  }

  private <T> T attempt(Reading<T> reading, ReadOptions declared, Remarks remarks)
      throws IOException {
    try {
      return reading.from(source(), declared, remarks);
    } catch (UncheckedIOException failure) {
      throw Objects.requireNonNull(failure.getCause());
    }
  }

  private synchronized Source source() throws IOException {
    // Only a pipe is remembered: it cannot be opened twice, whereas a file may have changed.
    if (source == null || Files.isRegularFile(path)) {
      source = Source.of(path);
    }
    return source;
  }

  private BadInputException unreadable(IOException failure) {
    boolean damaged = failure instanceof EOFException || failure instanceof ZipException;
    return new BadInputException(
        "Cannot read "
            + path
            + ": "
            + (damaged ? "the compressed data are damaged or cut short" : FailureText.of(failure))
            + ".",
        failure);
  }

  private InputFile with(Consumer<ReadOptions> change) {
    ReadOptions changed = options.copy();
    change.accept(changed);
    return new InputFile(path, changed);
  }
}
