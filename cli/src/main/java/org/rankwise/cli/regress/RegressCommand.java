package org.rankwise.cli.regress;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.fitting.CheckOptions;
import org.rankwise.cli.fitting.FitJob;
import org.rankwise.cli.fitting.FitOptions;
import org.rankwise.cli.fitting.ImputationOptions;
import org.rankwise.cli.options.Choices;
import org.rankwise.data.BadInputException;
import org.rankwise.input.tables.DataFile;
import org.rankwise.input.tables.MatrixRead;
import org.rankwise.input.tables.RegressionRead;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Terms;
import org.rankwise.output.FitTables;
import org.rankwise.prior.Priors;
import org.rankwise.results.writing.TaskTables;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Reduced-rank regression with missing responses. */
@Command(
    name = "regress",
    customSynopsis = "rankwise regress --x FILE --y FILE [OPTIONS]",
    description = "Regresses many responses, which may have holes, on shared predictors.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class RegressCommand implements Callable<Integer> {
  @Spec CommandSpec command;

  @Option(
      names = "--x",
      paramLabel = "FILE",
      description =
          "The predictors. Only sparse-svd does without: it then biclusters the responses.")
  @Nullable Path predictors;

  @Option(names = "--y", required = true, paramLabel = "FILE", description = "The responses.")
  Path responses;

  @Option(
      names = "--categorical",
      split = ",",
      paramLabel = "COLUMN",
      description = "Predictors whose numbers or ids stand for categories. Text always does.")
  List<String> categorical = new ArrayList<>();

  @Option(
      names = "--repeats",
      description = "A MatrixMarket file of responses may list a cell several times.")
  boolean repeats;

  @Mixin RegressionOptions terms;
  @Mixin FitOptions common;
  @Mixin CheckOptions checks;
  @Mixin ComparisonOptions comparison;

  // One line for each RecipeFamily.
  @Mixin RobustAndRankFamily robustAndRank;
  @Mixin SparseFamily sparse;
  @Mixin LayeredFamily layered;
  @Mixin CohortFamily cohorts;

  @Override
  public Integer call() {
    FitJob job = new FitJob(command, common);
    job.responsesAreColumnsOf("y=");
    if (job.usesFamily()) {
      terms.leavePriorToMethod();
    }
    if (predictors == null) {
      return bicluster(job);
    }
    DataFile x =
        common
            .input
            .file(predictors, "x")
            .with(
                options -> {
                  options.categorical =
                      Stream.concat(categorical.stream(), Stream.ofNullable(cohorts.column))
                          .toList();
                  options.predictorHoles =
                      common.engine.is(LayeredFamily.COSS) && comparison.names.isEmpty();
                  options.baseline = !terms.noIntercept;
                });
    RegressionRead data = RegressionRead.read(x, responseFile());
    job.note(data.notes());
    checks.addTo(job);
    if (cohorts.column != null) {
      return cohorts.run(this, job, data);
    }
    job.remember(data.encoding());
    common.imputations.addTo(job, data.y(), ImputationOptions.matrix(data.margins()));
    List<String> compared = comparison.prepare(terms, data.x(), job);
    return job.run(
        common.likelihood.applyTo(terms.model(data.x(), data.y())),
        Stream.concat(
                Stream.of(
                    FitTables.COEFFICIENTS,
                    FitTables.PREDICTORS,
                    FitTables.IMPUTED,
                    FitTables.COMPLETED),
                compared.stream())
            .toList(),
        (fit, tables, folder) -> {
          Map<String, Object> ranks = TaskTables.regression(fit, tables, data.margins());
          if (!compared.isEmpty()) {
            ranks.put("cross_validated_error", comparison.write(data.y(), job, folder));
          }
          return ranks;
        });
  }

  private DataFile responseFile() {
    return common.input.file(responses, "y").with(options -> options.repeats = repeats);
  }

  /** Without predictors X is the identity, so the coefficients have a row for each row of Y. */
  private int bicluster(FitJob job) {
    if (!common.engine.is(LayeredFamily.SPARSE_SVD)) {
      throw new BadInputException(
          "Give the predictors with --x. Only --method sparse-svd does without them; see also rankwise complete.");
    }
    Choices.refuseUnless(false, "--categorical", categorical, "with --x");
    Choices.refuseUnless(false, "--compare", comparison.names, "with --x");
    Choices.refuseUnless(false, "--no-intercept", terms.noIntercept, "with --x");
    Choices.refuseUnless(false, "--no-standardize", terms.noStandardize, "with --x");
    MatrixRead data = responseFile().matrix();
    job.note(data.notes());
    common.imputations.addTo(job, data.table(), ImputationOptions.matrix(data.margins()));
    checks.addTo(job);
    Model model = Model.of(data.table()).plus(Terms.lowRank(Models.COEFFICIENTS, Priors.factors()));
    return job.run(
        common.likelihood.applyTo(FitJob.withRank(model, terms.rank)),
        List.of(FitTables.COEFFICIENTS, FitTables.IMPUTED, FitTables.COMPLETED),
        (fit, tables, folder) -> {
          tables.coefficients(List.of(fit.term(Models.COEFFICIENTS)));
          tables.imputations(fit, data.margins());
          return Map.of("rank", fit.rank(Models.COEFFICIENTS));
        });
  }
}
