package org.rankwise.cli.spillover;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.job.Job;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.InputOptions;
import org.rankwise.cli.options.OutputOptions;
import org.rankwise.cli.options.RunOptions;
import org.rankwise.data.BadInputException;
import org.rankwise.input.tables.ClusterRead;
import org.rankwise.output.SummaryJson;
import org.rankwise.spillover.Spillover;
import org.rankwise.spillover.SpilloverEffects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Treatment effects within clusters. */
@Command(
    name = "spillover",
    customSynopsis = "rankwise spillover FILE --cluster C --treated C --outcome C [OPTIONS]",
    description = "Estimates direct and indirect effects of a treatment within clusters.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class SpilloverCommand implements Callable<Integer> {
  /** The values of --method. */
  private enum Estimator {
    AUTO,
    WEIGHTING,
    REGRESSION,
    DOUBLY_ROBUST,
    MULTIPLY_ROBUST
  }

  @Spec CommandSpec command;

  @Parameters(paramLabel = "FILE", description = "A table with one line a unit.")
  Path file;

  @Mixin UnitColumns columns;

  @Option(
      names = "--policies",
      split = ",",
      paramLabel = "P",
      description =
          "The probabilities of treatment to compare; the first is the baseline. Default: the mean treated share and one on either side.")
  @Nullable List<Double> policies;

  @Option(
      names = "--policy-slope",
      split = ",",
      paramLabel = "COLUMN=V",
      description = "Makes the policies' log odds of treatment rise with a confounder.")
  List<String> policySlopes = new ArrayList<>();

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description =
          "auto (default), which is doubly-robust, or one of the methods at the end of this help.")
  String method = "auto";

  @Option(
      names = "--treatment-model",
      paramLabel = "TERM,...",
      description =
          "Confounders, and products such as age:sex. Default: every confounder. multiply-robust takes several.")
  List<String> treatmentModels = new ArrayList<>();

  @Option(
      names = "--outcome-model",
      paramLabel = "TERM,...",
      description =
          "The same, with the treatment's column and share. Default: all of those, without products.")
  List<String> outcomeModels = new ArrayList<>();

  @Option(
      names = "--tilt",
      split = ",",
      paramLabel = "COLUMN=V",
      description =
          "Fixes the rise in the log odds of missingness for one unit of a confounder. Default: estimated.")
  List<String> tilts = new ArrayList<>();

  @Option(
      names = "--marginal-weights",
      description =
          "Leaves the other members' confounders out of a unit's weight, which steadies it in large clusters. Always so if any are missing.")
  boolean marginalWeights;

  @Option(
      names = "--bootstrap",
      paramLabel = "N",
      description =
          "Takes errors from N resamples of the clusters. Default: the sandwich, or 200 for multiply-robust.")
  @Nullable Integer resamples;

  @Mixin RunOptions run;

  @Mixin OutputOptions output;
  @Mixin InputOptions input;

  @Override
  public Integer call() {
    Job job = new Job(command, output);
    run.start();
    Spillover estimator = estimator();
    ClusterRead data = columns.read(input.file(file, InputOptions.ARGUMENT));
    job.note(data.notes());
    UnitScreen.warn(job, data.units(), columns);
    return job.run(
        SpilloverResults.FILES,
        (folder, progress) -> {
          long began = System.nanoTime();
          SpilloverEffects effects =
              estimator
                  .progress(progress)
                  .fit(data.units(), data.clusters(), columns.treated, columns.outcome);
          double seconds = (System.nanoTime() - began) / 1e9;
          SummaryJson summary =
              new SummaryJson(
                  effects.method(), run.seed, effects.converged(), seconds, Optional.empty());
          return new SpilloverResults(effects, data, output.level).write(folder, summary);
        });
  }

  private Spillover estimator() {
    Spillover chosen =
        switch (Choices.parse("--method", method, Estimator.class)) {
          case WEIGHTING -> Spillover.weighting();
          case REGRESSION -> Spillover.regression();
          case AUTO, DOUBLY_ROBUST -> Spillover.doublyRobust();
          case MULTIPLY_ROBUST -> Spillover.multiplyRobust();
        };
    chosen = chosen.seed(run.seed).threads(run.threads);
    chosen =
        Choices.apply(
            chosen,
            "--policies",
            policies,
            (own, given) ->
                own.policies(given.stream().mapToDouble(Double::doubleValue).toArray()));
    chosen = Choices.apply(chosen, "--bootstrap", resamples, Spillover::bootstrap);
    if (marginalWeights) {
      chosen = Choices.naming("--marginal-weights", chosen::marginalWeights);
    }
    for (String model : treatmentModels) {
      chosen = Choices.apply(chosen, "--treatment-model", terms(model), Spillover::treatmentModel);
    }
    for (String model : outcomeModels) {
      chosen = Choices.apply(chosen, "--outcome-model", terms(model), Spillover::outcomeModel);
    }
    for (String tilt : tilts) {
      chosen = assign("--tilt", tilt, chosen::tilt);
    }
    for (String slope : policySlopes) {
      chosen = assign("--policy-slope", slope, chosen::policySlope);
    }
    return chosen;
  }

  /** Splits at the last sign, since an indicator's name has one too. */
  private static Spillover assign(
      String option, String text, BiFunction<String, Double, Spillover> setter) {
    int sign = text.lastIndexOf('=');
    String number = text.substring(sign + 1);
    if (sign < 1 || !number.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")) {
      throw new BadInputException(
          option + " takes a confounder and a number, as in age=0.1, but has '" + text + "'.");
    }
    return Choices.naming(
        option, () -> setter.apply(text.substring(0, sign), Double.valueOf(number)));
  }

  /** As in R, 1 is the intercept, which every model has. */
  private static List<String> terms(String model) {
    return Stream.of(model.split(",", -1)).filter(term -> !term.strip().equals("1")).toList();
  }
}
