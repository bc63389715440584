package org.rankwise.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.fitting.FitJob;
import org.rankwise.cli.fitting.FitOptions;
import org.rankwise.cli.fitting.ImputationOptions;
import org.rankwise.cli.fitting.ModelParts;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.NameList;
import org.rankwise.core.transposed.Transpose;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.input.tables.LinkedRead;
import org.rankwise.input.tables.Margins;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Modules;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.output.BlockView;
import org.rankwise.output.FitTables;
import org.rankwise.output.ModuleTables;
import org.rankwise.results.writing.TaskTables;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The decomposition of linked matrices into shared and specific modules. */
@Command(
    name = "decompose",
    customSynopsis = "rankwise decompose --block ROWSET:COLUMNSET=FILE ... [OPTIONS]",
    description = "Splits linked matrices into shared and specific low-rank modules.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class DecomposeCommand implements Callable<Integer> {
  // Set names become parts of file names and of module names.
  private static final String SET = "[\\p{L}\\p{N}_.-]+";
  private static final Pattern BLOCK = Pattern.compile("(" + SET + "):(" + SET + ")=(.+)");

  /** The values of --features. */
  private enum Features {
    ROWS,
    COLUMNS
  }

  @Spec CommandSpec command;

  @Option(
      names = "--block",
      required = true,
      paramLabel = "ROWSET:COLUMNSET=FILE",
      description = "A matrix and its place in the grid. Give one for each matrix.")
  List<String> blocks = new ArrayList<>();

  @Option(
      names = "--module",
      paramLabel = "A+B:C",
      description =
          "A module on these row sets and column sets. May be repeated. Default: all modules, or a search if there are more than 63.")
  List<String> modules = new ArrayList<>();

  @Option(
      names = "--features",
      paramLabel = "rows|columns",
      description =
          "The side that is centred and gets the loadings. Default: rows, unless the blocks all share their rows.")
  @Nullable String features;

  @Option(names = "--no-center", description = "Fits no mean for the features.")
  boolean noCenter;

  @Option(
      names = "--rank",
      paramLabel = "N",
      description = "The most factors of each module. Default: learned.")
  @Nullable Integer rank;

  @Mixin FitOptions common;

  @Override
  public Integer call() {
    FitJob job = new FitJob(command, common);
    new ModelParts(common).requireMethod();
    LinkedRead data = LinkedRead.read(files());
    job.note(data.notes());
    Table y = data.table();
    boolean inRows =
        features == null
            ? TaskTables.usuallyHasFeaturesInRows(y)
            : Choices.parse("--features", features, Features.class) == Features.ROWS;
    job.inform("The features are taken to be the " + (inRows ? "rows." : "columns."));
    boolean transposed = inRows && common.likelihood.differByRow(y);
    job.linked(inRows, transposed);
    List<BlockView> views = BlockView.all(y);
    common.imputations.addTo(job, y, new BlockLayout(views));
    List<String> fileNames =
        Stream.of(
                ModuleTables.FILES,
                BlockView.fileNames(views, "imputed"),
                BlockView.fileNames(views, "completed"))
            .flatMap(List::stream)
            .toList();
    return job.run(
        model(y, inRows, transposed),
        fileNames,
        (fit, tables, folder) ->
            TaskTables.decomposition(fit, tables, folder, common.output.level, inRows));
  }

  private List<LinkedRead.BlockFile> files() {
    List<Matcher> parsed = blocks.stream().map(BLOCK::matcher).toList();
    for (int b = 0; b < parsed.size(); b++) {
      if (!parsed.get(b).matches()) {
        throw new BadInputException(
            "--block '"
                + blocks.get(b)
                + "' is not ROWSET:COLUMNSET=FILE. A set's name may have letters, digits, dots, hyphens and underscores.");
      }
    }
    List<String> roles =
        parsed.stream().map(block -> block.group(1) + ":" + block.group(2)).toList();
    return IntStream.range(0, parsed.size())
        .mapToObj(
            b ->
                new LinkedRead.BlockFile(
                    parsed.get(b).group(1),
                    parsed.get(b).group(2),
                    common.input.file(Path.of(parsed.get(b).group(3)), roles.get(b), roles)))
        .toList();
  }

  /**
   * A model with no modules leaves them to the search. Only columns can have likelihoods and
   * variances of their own, so rows that need them are transposed.
   */
  private Model model(Table y, boolean inRows, boolean transposed) {
    List<Term> chosen = modules.stream().map(typed -> module(typed, y)).toList();
    boolean searched = chosen.isEmpty() && !Modules.canEnumerate(y);
    Choices.refuseUnless(!searched, "--rank", rank, "to listed modules when a grid is this large");
    List<Term> listed = chosen.isEmpty() && !searched ? Modules.all(y) : chosen;
    Model model =
        Choices.naming(
            "--module",
            () ->
                transposed
                    ? Models.linked(Transpose.of(y), listed.stream().map(Transpose::of).toList())
                    : Models.linked(y, listed));
    Term levels = inRows && !transposed ? Terms.rowEffects() : Terms.intercept();
    return common.likelihood.applyTo(
        FitJob.withRank(noCenter ? model : model.plus(levels), rank),
        transposed ? NameList.rowsOf(y) : NameList.columnsOf(y));
  }

  private static Term module(String typed, Table y) {
    String[] sides = typed.split(":", -1);
    if (sides.length != 2) {
      throw new BadInputException(
          "--module '" + typed + "' is not ROWSETS:COLUMNSETS, as in genes+mirna:tumours.");
    }
    return Modules.of(sets(typed, sides[0], y.rowSets()), sets(typed, sides[1], y.columnSets()));
  }

  /** Returns the sets in the table's order, so that one module has one name. */
  private static List<String> sets(String typed, String joined, Partition known) {
    List<String> named = List.of(joined.split("\\+", -1));
    if (!known.names().containsAll(named)) {
      throw new BadInputException(
          "--module '"
              + typed
              + "' names a set in '"
              + joined
              + "' that is not among "
              + known.names()
              + ".");
    }
    return known.names().stream().filter(named::contains).toList();
  }

  /** A completed linked table is one file for each block. */
  private record BlockLayout(List<BlockView> views) implements ImputationOptions.Layout {
    @Override
    public List<String> fileNames(String stem) {
      return BlockView.fileNames(views, stem);
    }

    @Override
    public void write(String stem, Table completed, FitTables tables) {
      views.forEach(
          view -> tables.matrix(view.fileName(stem), view.of(completed), Margins.LABELLED));
    }
  }
}
