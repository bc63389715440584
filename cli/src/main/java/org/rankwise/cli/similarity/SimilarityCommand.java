package org.rankwise.cli.similarity;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.cli.job.Job;
import org.rankwise.cli.job.Remedies;
import org.rankwise.cli.options.ChainOptions;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.InputOptions;
import org.rankwise.cli.options.OutputOptions;
import org.rankwise.cli.options.RunOptions;
import org.rankwise.cli.options.TableFile;
import org.rankwise.core.screening.DataScreen;
import org.rankwise.core.screening.Finding;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.input.tables.MatrixRead;
import org.rankwise.output.memory.Heap;
import org.rankwise.similarity.Correction;
import org.rankwise.similarity.Similarities;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Similarities from incomplete vectors, or the repair of a given matrix. */
@Command(
    name = "similarity",
    description = "Estimates the similarities of incomplete vectors, or repairs a given matrix.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class SimilarityCommand implements Callable<Integer> {
  /** How many matrices of all pairs, and of all features, are alive at once. */
  private static final int PAIR_MATRICES = 10;

  private static final int FEATURE_MATRICES = 6;

  /** The values of --input. */
  private enum Content {
    AUTO,
    VECTORS,
    MATRIX
  }

  @Spec CommandSpec command;

  @Mixin TableFile file;

  @Option(
      names = "--input",
      paramLabel = "KIND",
      description =
          "What FILE holds: vectors (a row for each item), matrix (of similarities) or auto (default): a matrix if it is square and symmetric.")
  String content = "auto";

  @Option(
      names = "--neighbours",
      paramLabel = "N",
      description = "How many to list for each item. Default: 10.")
  int neighbours = 10;

  @Mixin CorrectionOptions options;
  @Mixin ChainOptions chains;
  @Mixin RunOptions run;
  @Mixin OutputOptions output;
  @Mixin InputOptions input;

  @Override
  public Integer call() {
    Job job = new Job(command, output);
    run.start();
    if (neighbours < 1) {
      throw new BadInputException("--neighbours must be at least 1, but is " + neighbours + ".");
    }
    Content declared = Choices.parse("--input", content, Content.class);
    Correction plain = options.correction(chains, run).level(output.level);

    MatrixRead data = file.read(input, false);
    job.note(data.notes());
    Table table = data.table();
    boolean isMatrix = declared == Content.AUTO ? holdsPairs(table) : declared == Content.MATRIX;
    if (isMatrix) {
      chains.check(false, "to vectors");
      Choices.refuseUnless(false, "--likelihood", options.likelihood, "to vectors");
      job.inform("The table is taken for a similarity matrix; --input vectors overrides that.");
    }
    Correction correction =
        Choices.apply(
            plain,
            "--weights",
            options.weights,
            (unweighted, path) -> {
              MatrixRead weights = input.file(path, "weights").matrix();
              job.note(weights.notes());
              return unweighted.weights(weights.table());
            });
    Table items = isMatrix && file.isLong ? squared(table) : table;
    Heap.require(
        "Comparing " + items.rows() + " items",
        8.0
            * items.rows()
            * (PAIR_MATRICES * items.rows() + 1.0 * FEATURE_MATRICES * items.columns()));
    screen(job, items, isMatrix);
    return job.run(
        SimilarityResults.FILES,
        (folder, progress) -> {
          long start = System.nanoTime();
          Correction watched = correction.progress(progress);
          Similarities result = isMatrix ? watched.ofMatrix(items) : watched.ofVectors(items);
          double seconds = (System.nanoTime() - start) / 1e9;
          SimilarityResults results = new SimilarityResults(result);
          results.writeTables(folder, neighbours);
          return results.outcome(run.seed, seconds, job);
        });
  }

  /** A matrix of similarities has no variables, and the size of an item matters only to a model. */
  private void screen(Job job, Table items, boolean isMatrix) {
    DataScreen screen = new DataScreen(items, DataScreen.Nouns.PLAIN);
    List<Finding> findings = new ArrayList<>(screen.suspectValues());
    Remedies remedies =
        Remedies.byEditing()
            .withMissing("")
            .with(Finding.Concern.OUTLIER, "Correct such values, or mark them with --missing.");
    if (isMatrix) {
      // The diagonal stands far above the rest by right.
      findings.removeIf(finding -> finding.concern() == Finding.Concern.OUTLIER);
    } else {
      screen.duplicates().ifPresent(findings::add);
      if (options.fillsHoles() && items.observations() < (long) items.rows() * items.columns()) {
        screen.rowSizes().ifPresent(findings::add);
      }
    }
    job.warn(findings, file.isLong ? remedies : remedies.withIgnore(""));
  }

  /**
   * A matrix names the same items on both sides, or is symmetric by place. One whose names match is
   * taken for a matrix even if it is not symmetric, so that the flaw is reported.
   */
  private static boolean holdsPairs(Table table) {
    if (table.rows() != table.columns() || table.rows() == 1) {
      return false;
    }
    boolean numbered =
        IntStream.range(0, table.rows())
            .allMatch(i -> table.rowNames().get(i).equals(Integer.toString(i + 1)));
    if (!numbered && Set.copyOf(table.rowNames()).containsAll(table.columnNames())) {
      return true;
    }
    int[] mirrored = {0, 0};
    table.forEach(
        (i, j, value) -> {
          double mirror = table.get(j, i);
          if (i < j && !Double.isNaN(mirror) && (value != 0 || mirror != 0)) {
            mirrored[Math.abs(value - mirror) <= 1e-5 * Math.abs(value) ? 0 : 1]++;
          }
        });
    boolean unitDiagonal = IntStream.range(0, table.rows()).allMatch(i -> table.get(i, i) == 1);
    return mirrored[0] > 9 * mirrored[1] || (unitDiagonal && mirrored[1] == 0);
  }

  /** A list of pairs need not name every item on both sides. */
  private static Table squared(Table pairs) {
    Map<String, Integer> places = new LinkedHashMap<>();
    Stream.concat(pairs.rowNames().stream(), pairs.columnNames().stream())
        .forEach(name -> places.putIfAbsent(name, places.size()));
    List<String> names = List.copyOf(places.keySet());
    TableBuilder square = Table.builder(names, names);
    pairs.forEach(
        (i, j, value) -> square.add(i, places.getOrDefault(pairs.columnNames().get(j), 0), value));
    return square.build();
  }
}
