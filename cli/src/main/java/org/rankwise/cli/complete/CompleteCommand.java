package org.rankwise.cli.complete;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.fitting.CheckOptions;
import org.rankwise.cli.fitting.FitJob;
import org.rankwise.cli.fitting.FitOptions;
import org.rankwise.cli.fitting.ImputationOptions;
import org.rankwise.cli.fitting.ModelParts;
import org.rankwise.cli.fitting.ResponseOptions;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.InputOptions;
import org.rankwise.cli.options.NameList;
import org.rankwise.cli.options.TableFile;
import org.rankwise.data.Table;
import org.rankwise.debiased.DebiasedFit;
import org.rankwise.input.tables.Margins;
import org.rankwise.input.tables.MatrixRead;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.output.FitTables;
import org.rankwise.results.writing.TaskTables;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Matrix completion. */
@Command(name = "complete", description = "Fills the holes of a matrix, or models sparse ratings.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class CompleteCommand implements Callable<Integer> {
  /** The values of --model. */
  private enum Form {
    AUTO,
    VARIABLES,
    RATINGS
  }

  @Spec CommandSpec command;

  @Mixin TableFile file;

  @Option(
      names = "--repeats",
      description = "A long or MatrixMarket file may list a cell several times.")
  boolean repeats;

  @Option(
      names = "--model",
      paramLabel = "NAME",
      description =
          "variables (each column has its own scale), ratings (one scale, row and column effects) or auto (default): ratings if under 15%% is observed.")
  String form = "auto";

  @Option(
      names = "--rank",
      paramLabel = "N",
      description = "The number of factors. Default: learned.")
  @Nullable Integer rank;

  @Mixin ResponseOptions known;
  @Mixin FitOptions common;
  @Mixin CheckOptions checks;
  @Mixin WeightOptions weights;
  @Mixin DebiasedFamily debiased;
  @Mixin TwoStepFamily twoStep;

  @Override
  public Integer call() {

    FitJob job = new FitJob(command, common);
    ModelParts parts = known.parts(common);
    parts.requireMethod();
    if (weights.isGiven()) {
      parts.refuseWeightsUnderGibbs();
    }
    boolean debiases = common.engine.is(DebiasedFamily.METHOD);
    Choices.refuseUnless(
        !job.usesFamily(),
        "--model",
        form.equals("auto") ? null : form,
        "to methods other than debiased and two-step");
    if (job.usesFamily()) {
      common.likelihood.refuseNoise("to methods other than debiased and two-step");
    }
    boolean isLong = file.isLong;
    MatrixRead data =
        file.read(
            common.input, repeats, own -> known.censored.declaredIn(own, InputOptions.ARGUMENT));
    Table y = debiases && isLong ? PeriodOrder.sorted(data.table()) : data.table();
    job.note(data.notes());
    if (!isLong) {
      job.responsesAreColumnsOf("");
    }
    boolean listsHoles = !isLong && TaskTables.canListHoles(y);
    if (!listsHoles) {
      job.inform(
          "The missing cells are not listed. Get those you need with rankwise predict --cells.");
    }
    common.imputations.addTo(
        job, y, ImputationOptions.matrix(isLong ? Margins.LABELLED : data.margins()));
    checks.addTo(job);
    Model model =
        weights.applyTo(model(y, data, job), job, new CompanionFiles(y, isLong, common.input, job));
    List<String> files =
        new ArrayList<>(listsHoles ? List.of(FitTables.IMPUTED, FitTables.COMPLETED) : List.of());
    Optional<DebiasedResults> intervals =
        debiases ? Optional.of(debiased.prepare(y, rank, common)) : Optional.empty();
    intervals.ifPresent(results -> files.addAll(results.addTo(job)));
    return job.run(
        model,
        files,
        (fit, tables, folder) -> {
          if (listsHoles) {
            tables.imputations(fit, data.margins());
          }
          Map<String, Object> findings =
              new LinkedHashMap<>(Map.of("rank", fit.rank(Models.LATENT)));
          intervals.ifPresent(results -> findings.putAll(results.write((DebiasedFit) fit, folder)));
          return findings;
        });
  }

  private Model model(Table y, MatrixRead data, FitJob job) {
    Model model =
        switch (Choices.parse("--model", form, Form.class)) {
          case AUTO -> Models.completion(y);
          case VARIABLES -> Models.variables(y);
          case RATINGS -> Models.ratings(y);
        };
    Model shifted =
        known.withOffset(
            FitJob.withRank(model, rank), data.margins(), file.isLong, common.input, job);
    return known.withLimits(
        common.likelihood.applyTo(shifted, NameList.columnsOf(y), file.isLong),
        data.censoring(),
        job);
  }
}
