package org.rankwise.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.debiased.DebiasedFit;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.output.FitTables;
import org.rankwise.reading.DataFile;
import org.rankwise.reading.Margins;
import org.rankwise.reading.MatrixRead;
import org.rankwise.reading.Notes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Matrix completion. */
@Command(name = "complete", description = "Fills the holes of a matrix, or models sparse ratings.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class CompleteCommand implements Callable<Integer> {
  /** Beyond this many holes, listing each would take longer than anyone waits. */
  private static final long MOST_LISTED_HOLES = 20_000_000;

  /** The values of --model. */
  private enum Form {
    AUTO,
    VARIABLES,
    RATINGS
  }

  @Spec CommandSpec command;

  @Parameters(paramLabel = "FILE", description = "The matrix, or its cells with --long.")
  Path file;

  @Option(names = "--long", description = "The file has lines of row id, column id and value.")
  boolean isLong;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "ROW,COLUMN,VALUE",
      hideParamSyntax = true,
      description = "Which three columns of a wider long file to use.")
  @Nullable List<String> columns;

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

  @Mixin DebiasedFamily debiased;
  @Mixin TwoStepFamily twoStep;
  @Mixin LikelihoodOptions likelihood;
  @Mixin WeightOptions weights;
  @Mixin CheckOptions checks;
  @Mixin EngineOptions engine;
  @Mixin OutputOptions output;
  @Mixin ImputationOptions imputations;
  @Mixin InputOptions input;

  @Override
  public Integer call() {
    Notes covariates = twoStep.read(input::file);
    FitJob job = new FitJob(command, engine, output);
    boolean debiases = engine.method.equalsIgnoreCase(DebiasedFamily.METHOD);
    Choices.refuseUnless(
        !job.isPenalisedRegression(),
        "--model",
        form.equals("auto") ? null : form,
        "to methods other than debiased and two-step");
    MatrixRead data = read();
    Table y = debiases && isLong ? PeriodOrder.sorted(data.table()) : data.table();
    job.note(data.notes().and(covariates));
    boolean listsHoles =
        !isLong && (long) y.rows() * y.columns() - y.observations() <= MOST_LISTED_HOLES;
    if (!listsHoles) {
      job.note(
          new Notes(
              List.of(
                  "The missing cells are not listed. Get those you need with rankwise predict --cells."),
              List.of()));
    }
    imputations.addTo(job, y, ImputationOptions.matrix(isLong ? Margins.LABELLED : data.margins()));
    checks.addTo(job);
    Model model = weights.applyTo(model(y), job, new CompanionFiles(y, isLong, input, job));
    List<String> files =
        new ArrayList<>(listsHoles ? List.of(FitTables.IMPUTED, FitTables.COMPLETED) : List.of());
    Optional<DebiasedResults> intervals =
        debiases ? Optional.of(debiased.prepare(y, rank, engine, output.level)) : Optional.empty();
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

  private MatrixRead read() {
    Choices.refuseUnless(isLong, "--columns", columns, "with --long");
    DataFile source =
        input.file(file, InputOptions.ARGUMENT).with(options -> options.repeats = repeats);
    if (columns == null) {
      return isLong ? source.triples() : source.matrix();
    }
    if (columns.size() != 3) {
      throw new BadInputException(
          "--columns takes three names, as in user,item,rating, but has " + columns.size() + ".");
    }
    return source.triples(columns.get(0), columns.get(1), columns.get(2));
  }

  private Model model(Table y) {
    Model model =
        switch (Choices.parse("--model", form, Form.class)) {
          case AUTO -> Models.completion(y);
          case VARIABLES -> Models.variables(y);
          case RATINGS -> Models.ratings(y);
        };
    return likelihood.applyTo(Choices.withRank(model, rank));
  }
}
