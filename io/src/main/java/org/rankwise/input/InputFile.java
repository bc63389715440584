package org.rankwise.input;

import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.rankwise.data.BadInputException;
import org.rankwise.dataset.ClusterData;
import org.rankwise.dataset.MatrixData;
import org.rankwise.dataset.PanelData;
import org.rankwise.dataset.PredictorData;
import org.rankwise.dataset.PredictorEncoding;
import org.rankwise.dataset.RegressionData;
import org.rankwise.input.formats.ReadOptions;
import org.rankwise.input.tables.ClusterRead;
import org.rankwise.input.tables.DataFile;
import org.rankwise.input.tables.Encoding;
import org.rankwise.input.tables.PanelRead;
import org.rankwise.input.tables.RegressionRead;

/**
 * A file of data and what is declared about it. Immutable: each option returns a changed copy.
 * Delimited text, gzip, xlsx and MatrixMarket are told by their content. Whatever is not declared
 * is detected, and a file that could be read in two ways is refused with a {@link
 * BadInputException} that names the place and the option, in its command-line spelling. A column is
 * given by its name, or by its place from 1. Where several may be meant, so may a range such as
 * {@code a:d} or a pattern such as {@code LFQ*}; an exact name always wins.
 */
public final class InputFile {
  private final DataFile file;

  private InputFile(DataFile file) {
    this.file = file;
  }

  /** Names a file, which is not opened yet. */
  public static InputFile of(Path path) {
    return new InputFile(DataFile.of(path));
  }

  /**
   * Takes a stream, such as standard input, and what messages call it. The stream is read once, for
   * this file and all its changed copies, and closed when its end is reached.
   */
  public static InputFile of(InputStream stream, String name) {
    return new InputFile(DataFile.of(stream, name));
  }

  /** Declares the encoding of a text file that has no byte-order mark. */
  public InputFile encoding(Charset charset) {
    return with(changed -> changed.encoding = charset);
  }

  /** Declares the character between fields. A space stands for any run of spaces. */
  public InputFile separator(char separator) {
    return separator(String.valueOf(separator));
  }

  /** Declares the text between fields, such as {@code ::}. */
  public InputFile separator(String separator) {
    return with(changed -> changed.separator = separator);
  }

  /** Declares whether quotes enclose fields, which may then hold separators and line ends. */
  public InputFile quotes(boolean enclose) {
    return with(changed -> changed.quotes = enclose);
  }

  /** Declares whether a row that starts with # is a comment. */
  public InputFile comments(boolean marked) {
    return with(changed -> changed.comments = marked);
  }

  /** Declares the decimal mark, a point or a comma. The other may then mark thousands. */
  public InputFile decimal(char mark) {
    return with(changed -> changed.decimal = mark);
  }

  /** Chooses a workbook's sheet by name. */
  public InputFile sheet(String name) {
    return with(changed -> changed.sheet = name);
  }

  /** Passes over lines at the top. */
  public InputFile skip(int lines) {
    return with(changed -> changed.skip = lines);
  }

  /** Passes over lines at the end, counted up from the last that has text. */
  public InputFile skipLast(int lines) {
    return with(changed -> changed.skipLast = lines);
  }

  /** Declares how many rows the header has. The first names the columns. */
  public InputFile headerRows(int rows) {
    return with(changed -> changed.headerRows = rows);
  }

  /** Declares whether the table's first line names its columns. */
  public InputFile header(boolean present) {
    return with(changed -> changed.header = present);
  }

  /** Declares whether a matrix's first column names its rows. */
  public InputFile rowNames(boolean present) {
    return with(
        changed -> {
          changed.rowNames = present;
          changed.rowNameColumn = null;
        });
  }

  /** Chooses the column that names a matrix's rows. */
  public InputFile rowNames(String column) {
    return with(changed -> changed.rowNameColumn = column);
  }

  /** Declares words or numbers that mark a hole, beside NA, an empty field and the like. */
  public InputFile missing(List<String> spellings) {
    return with(changed -> changed.missing = List.copyOf(spellings));
  }

  /** Declares what marks a hole in some columns only. Each call adds to the earlier ones. */
  public InputFile missing(String columns, List<String> spellings) {
    List<ReadOptions.ColumnCode> codes =
        spellings.stream().map(code -> new ReadOptions.ColumnCode(columns, code, null)).toList();
    return with(
        changed ->
            changed.columnCodes =
                Stream.concat(changed.columnCodes.stream(), codes.stream()).toList());
  }

  /** Leaves out all columns but these and the row names. They stay in the file's order. */
  public InputFile keep(List<String> columns) {
    return with(changed -> changed.kept = List.copyOf(columns));
  }

  /** Leaves columns out. */
  public InputFile ignore(List<String> columns) {
    return with(changed -> changed.ignored = List.copyOf(columns));
  }

  /** Declares predictors or confounders to be categories, though they look like numbers or ids. */
  public InputFile categorical(List<String> columns) {
    return with(changed -> changed.categorical = List.copyOf(columns));
  }

  /**
   * Lets these columns of responses hold bounds such as {@code <0.5} and {@code >10}. Each is read
   * as its limit, and listed in {@link MatrixData#censoring}. For a long file, name the column of
   * values or some column ids.
   */
  public InputFile censored(List<String> columns) {
    return with(changed -> changed.censored = List.copyOf(columns));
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

  /** Declares whether 01/02/2020, as a panel's time, is in February. */
  public InputFile dayFirst(boolean dayBeforeMonth) {
    return with(changed -> changed.dayFirst = dayBeforeMonth);
  }

  /** Reads a matrix of numbers with holes. */
  public MatrixData matrix() {
    return file.matrix();
  }

  /**
   * Reads lines of row id, column id and value, or MatrixMarket. Ids may be any text, and come in
   * order of first appearance; for periods in the order of time, use {@link #panel}.
   */
  public MatrixData triples() {
    return file.triples();
  }

  /** As {@link #triples()}, from these three columns. */
  public MatrixData triples(String row, String column, String value) {
    return file.triples(row, column, value);
  }

  /** Reads predictors. Text columns become indicators, and by default nothing may be missing. */
  public PredictorData predictors() {
    return file.predictors();
  }

  /** Reads new rows of predictors as an earlier file was read. Columns are matched by name. */
  public PredictorData predictors(PredictorEncoding encoding) {
    return file.predictors(Encoding.of(encoding));
  }

  /**
   * Reads two files and joins them by row name, in the order of the responses. Rows that only the
   * predictors have come last, with every response missing. If either file has no row names, rows
   * pair by position.
   */
  public static RegressionData regression(InputFile predictors, InputFile responses) {
    return RegressionRead.read(predictors.file, responses.file);
  }

  /**
   * Reads a panel from a table with a line for each unit and period, in any order.
   *
   * @param time a column of numbers or dates
   * @param treated a column of 1 and 0, or TRUE and FALSE
   * @param covariates numeric columns, of which there may be none
   */
  public PanelData panel(
      String unit, String time, String outcome, String treated, List<String> covariates) {
    return PanelRead.read(file, unit, time, outcome, treated, covariates);
  }

  /** Reads a table with a line for each unit. Confounders may be text, and may have holes. */
  public ClusterData clusters(
      String cluster, String treated, String outcome, List<String> confounders) {
    return ClusterRead.read(file, cluster, treated, outcome, confounders);
  }

  /** Returns the file's path, or the stream's name. */
  @Override
  public String toString() {
    return file.toString();
  }

  private InputFile with(Consumer<ReadOptions> change) {
    return new InputFile(file.with(change));
  }
}
