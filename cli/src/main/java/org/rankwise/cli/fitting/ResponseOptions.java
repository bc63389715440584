package org.rankwise.cli.fitting;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.options.CensoredOption;
import org.rankwise.cli.options.InputOptions;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.dataset.Censoring;
import org.rankwise.input.tables.Margins;
import org.rankwise.input.tables.OffsetRead;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say what else is known of the responses: an offset, and detection limits. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class ResponseOptions {
  @Option(
      names = "--offset",
      paramLabel = "FILE",
      description =
          "A known part of the mean, on the link's scale: one value a row, or a table like the responses.")
  @Nullable Path offset;

  @Mixin public CensoredOption censored;

  /** Returns the parts of the model that these options and the likelihood ask for. */
  public ModelParts parts(FitOptions common) {
    return new ModelParts(common)
        .with("--offset", offset != null)
        .with("--censored", !censored.columns.isEmpty());
  }

  /** Adds any offset to a model. It must come before the likelihood, which may depend on it. */
  public Model withOffset(
      Model model, Margins margins, boolean isLong, InputOptions input, FitJob job) {
    if (offset == null) {
      return model;
    }
    Table y = model.responses();
    OffsetRead read =
        OffsetRead.read(
            input.file(offset, "offset"),
            y.rowNames(),
            y.columnNames(),
            margins,
            isLong,
            (i, j) -> !Double.isNaN(y.get(i, j)));
    job.beforeFit(read::requireLogs);
    job.note(read.notes());
    return model.plus(Terms.offset(read.table()));
  }

  /** Censors a model's likelihood at the limits that were read, if any were. */
  public Model withLimits(Model model, Optional<Censoring> read, FitJob job) {
    if (read.isEmpty()) {
      if (!censored.columns.isEmpty()) {
        job.warn(
            List.of(
                "--censored found no cell such as <0.5 or >10, so every value is taken as measured."));
      }
      return model;
    }
    Censoring limits = read.get();
    try {
      return model.likelihood(
          Likelihoods.censored(model.likelihood(), limits.lower(), limits.upper()));
    } catch (BadInputException unsuited) {
      throw new BadInputException(
          "--censored: "
              + unsuited.getMessage()
              + " Use --likelihood COLUMNS=gaussian or COLUMNS=student-t.",
          unsuited);
    }
  }
}
