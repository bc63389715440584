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
import org.rankwise.cli.fitting.ModelParts;
import org.rankwise.cli.fitting.ResponseOptions;
import org.rankwise.cli.options.Choices;
import org.rankwise.core.check.Wording;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.input.tables.DataFile;
import org.rankwise.input.tables.GroupColumns;
import org.rankwise.input.tables.GroupTerms;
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
      names = "--groups",
      split = ",",
      paramLabel = "COLUMN",
      description = "A column of --x whose labels get random effects. May be repeated.")
  List<String> groups = new ArrayList<>();

  @Option(
      names = "--repeats",
      description = "A MatrixMarket file of responses may list a cell several times.")
  boolean repeats;

  @Mixin ResponseOptions known;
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
    ModelParts parts = known.parts(common).with("--groups", !groups.isEmpty());
    parts.requireMethod();
    if (!comparison.names.isEmpty()) {
      parts.refuseComparison();
    }
    if (job.usesFamily()) {
      terms.leavePriorToMethod();
    }
    if (predictors == null) {
      return bicluster(job);
    }
    RegressionRead data = RegressionRead.read(predictorFile(predictors), responseFile());
    job.note(data.notes());
    checks.addTo(job);
    if (cohorts.column != null) {
      return cohorts.run(this, job, data);
    }
    job.remember(data.encoding());
    common.imputations.addTo(job, data.y(), ImputationOptions.matrix(data.margins()));
    List<String> compared = comparison.prepare(terms, data.x(), job);
    Table x = data.groups().predictors(data.x()).orElse(null);
    return job.run(
        model(x, data, job),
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

  private Model model(@Nullable Table x, RegressionRead data, FitJob job) {
    Model model = terms.model(x, data.y());
    GroupColumns columns = data.groups();
    for (int g = 0; g < columns.names().size(); g++) {
      String name = columns.names().get(g);
      int count = columns.labels().get(g).size();
      if (count == 1 || count == data.y().rows()) {
        job.warn(
            List.of(
                "Column %s puts %s, so its effects cannot be told from the %s. Unless that is meant, name another column under --groups."
                    .formatted(
                        Wording.quoted(name),
                        count == 1 ? "all rows in one group" : "each row in a group of its own",
                        count == 1 ? "intercept" : "noise")));
      }
      model = model.plus(Terms.groupEffects(GroupTerms.of(name), columns.ofRows(data.x(), g)));
    }
    model = known.withOffset(model, data.margins(), false, common.input, job);
    return known.withLimits(common.likelihood.applyTo(model), data.censoring(), job);
  }

  private DataFile predictorFile(Path path) {
    return common
        .input
        .file(path, "x")
        .with(
            options -> {
              options.categorical =
                  Stream.concat(categorical.stream(), Stream.ofNullable(cohorts.column)).toList();
              options.groups = groups;
              options.predictorHoles =
                  common.engine.is(LayeredFamily.COSS) && comparison.names.isEmpty();
              options.baseline = !terms.noIntercept;
            });
  }

  private DataFile responseFile() {
    return known
        .censored
        .declaredIn(common.input.file(responses, "y"), "y")
        .with(options -> options.repeats = repeats);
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
