package org.rankwise.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.rankwise.input.InputFile;
import org.rankwise.input.RegressionData;
import org.rankwise.model.Models;
import org.rankwise.output.FitTables;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Reduced-rank regression with missing responses. */
@Command(
    name = "regress",
    modelTransformer = RecipeFamilies.Help.class,
    description = "Regresses many responses, which may have holes, on shared predictors.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class RegressCommand implements Callable<Integer> {
  @Spec CommandSpec command;

  @Option(names = "--x", required = true, paramLabel = "FILE", description = "The predictors.")
  Path predictors;

  @Option(names = "--y", required = true, paramLabel = "FILE", description = "The responses.")
  Path responses;

  @Option(
      names = "--categorical",
      paramLabel = "COLUMN",
      description = "A predictor whose numbers or ids are categories. May be repeated.")
  List<String> categorical = new ArrayList<>();

  @Option(
      names = "--repeats",
      description = "A MatrixMarket file of responses may list a cell several times.")
  boolean repeats;

  @Mixin RegressionOptions terms;
  @Mixin LikelihoodOptions likelihood;
  @Mixin EngineOptions engine;
  @Mixin OutputOptions output;
  @Mixin ImputationOptions imputations;
  @Mixin InputOptions input;
  @Mixin ComparisonOptions comparison;

  // One line for each RecipeFamily.
  @Mixin RobustAndRankFamily robustAndRank;
  @Mixin SparseFamily sparse;

  @Override
  public Integer call() {
    FitJob job = new FitJob(command, engine, output);
    if (job.isPenalisedRegression()) {
      terms.leavePriorToMethod();
    }
    List<String> roles = List.of("x", "y");
    InputFile x = input.file(predictors, "x", roles).categorical(categorical);
    InputFile y = input.file(responses, "y", roles);
    RegressionData data =
        RegressionData.read(
            terms.noIntercept ? x.withoutBaseline() : x, repeats ? y.allowRepeats() : y);
    job.note(data.notes());
    job.remember(data.encoding());
    imputations.addTo(job, data.y(), ImputationOptions.matrix(data.margins()));
    List<String> compared = comparison.prepare(command, terms, data.x(), job);
    return job.run(
        likelihood.applyTo(terms.model(data.x(), data.y())),
        Stream.concat(
                Stream.of(
                    FitTables.COEFFICIENTS,
                    FitTables.PREDICTORS,
                    FitTables.IMPUTED,
                    FitTables.COMPLETED),
                compared.stream())
            .toList(),
        (fit, tables, folder) -> {
          tables.coefficients(fit);
          tables.predictors(fit.importance(Models.COEFFICIENTS));
          tables.imputations(fit, data.margins());
          Map<String, Object> ranks = new LinkedHashMap<>();
          ranks.put("rank", fit.rank(Models.COEFFICIENTS));
          ranks.put("latent_rank", terms.hasLatent() ? fit.rank(Models.LATENT) : 0);
          if (!compared.isEmpty()) {
            ranks.put("cross_validated_error", comparison.write(data.y(), engine, folder));
          }
          return ranks;
        });
  }
}
