package org.rankwise.cli.spillover;

import java.util.ArrayList;
import java.util.List;
import org.rankwise.data.BadInputException;
import org.rankwise.input.tables.ClusterRead;
import org.rankwise.input.tables.DataFile;
import picocli.CommandLine.Option;

/** The options that name the columns of a table of units in clusters. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class UnitColumns {

  @Option(
      names = "--cluster",
      required = true,
      paramLabel = "COLUMN",
      description = "Each unit's cluster.")
  String cluster;

  @Option(names = "--treated", required = true, paramLabel = "COLUMN", description = "0 or 1.")
  String treated;

  @Option(names = "--outcome", required = true, paramLabel = "COLUMN", description = "A number.")
  String outcome;

  @Option(
      names = "--confounders",
      split = ",",
      paramLabel = "COLUMN",
      description = "What affects both treatment and outcome. These alone may have holes.")
  List<String> confounders = new ArrayList<>();

  @Option(
      names = "--categorical",
      split = ",",
      paramLabel = "COLUMN",
      description = "Confounders whose numbers stand for categories. Text always does.")
  List<String> categorical = new ArrayList<>();

  ClusterRead read(DataFile file) {
    if (!confounders.containsAll(categorical)) {
      throw new BadInputException("Name each column of --categorical under --confounders too.");
    }
    return ClusterRead.read(
        file.with(options -> options.categorical = categorical),
        cluster,
        treated,
        outcome,
        confounders);
  }
}
