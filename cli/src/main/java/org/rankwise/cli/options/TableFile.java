package org.rankwise.cli.options;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.input.tables.DataFile;
import org.rankwise.input.tables.MatrixRead;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command's argument that is one table, and the options that say which form it has. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class TableFile {
  @Parameters(
      paramLabel = "FILE",
      description = "A matrix, or its cells with --long; - is standard input.")
  public Path path;

  @Option(names = "--long", description = "The file has lines of row id, column id and value.")
  public boolean isLong;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "ROW,COLUMN,VALUE",
      hideParamSyntax = true,
      description = "Which three columns of a wider long file to use.")
  public @Nullable List<String> columns;

  /** Reads the table, in which a cell may be listed several times if {@code repeats} says so. */
  public MatrixRead read(InputOptions input, boolean repeats) {
    return read(input, repeats, UnaryOperator.identity());
  }

  /** Does the same with more declared about the file. */
  public MatrixRead read(InputOptions input, boolean repeats, UnaryOperator<DataFile> declare) {
    Choices.refuseUnless(isLong, "--columns", columns, "with --long");
    DataFile file =
        declare
            .apply(input.file(path, InputOptions.ARGUMENT))
            .with(options -> options.repeats = repeats);
    if (columns == null) {
      return isLong ? file.triples() : file.matrix();
    }
    if (columns.size() != 3) {
      throw new BadInputException(
          "--columns takes three names, as in user,item,rating, but has " + columns.size() + ".");
    }
    return file.triples(columns.get(0), columns.get(1), columns.get(2));
  }
}
