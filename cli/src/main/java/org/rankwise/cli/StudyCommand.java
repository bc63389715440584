package org.rankwise.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.job.ExitStatus;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.Console;
import org.rankwise.cli.options.RunOptions;
import org.rankwise.cli.options.TerminalProgress;
import org.rankwise.data.BadInputException;
import org.rankwise.examples.studies.Catalogue;
import org.rankwise.studies.StudyFolder;
import org.rankwise.study.RankTest;
import org.rankwise.study.Study;
import org.rankwise.study.StudyResult;
import org.rankwise.study.StudyRunner;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Lists or runs the built-in studies. */
@Command(name = "study", description = "Runs a simulation study. With no name, lists them.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class StudyCommand implements Callable<Integer> {
  @Spec CommandSpec command;

  @Parameters(arity = "0..1", paramLabel = "NAME", description = "The study to run.")
  @Nullable String name;

  @Option(
      names = "--describe",
      description = "Prints the study's design, settings and methods, and runs nothing.")
  boolean describe;

  @Option(
      names = "--replicates",
      paramLabel = "N",
      description = "Data sets in each setting. Default: 100.")
  int replicates = 100;

  @Option(
      names = "--settings",
      split = ",",
      paramLabel = "NAME",
      description = "The settings to run. Default: all.")
  @Nullable List<String> settings;

  @Option(
      names = "--methods",
      split = ",",
      paramLabel = "NAME",
      description = "The methods to run. Default: all.")
  @Nullable List<String> methods;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Holds real data sets, a folder each. Default: ../shared/data.")
  Path data = Path.of("..", "shared", "data");

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the results. Default: rankwise-study.")
  Path folder = Path.of("rankwise-study");

  @Option(
      names = "--resume",
      description = "Keeps the trials that are already in --out, and runs the rest.")
  boolean resume;

  @Option(
      names = "--strict",
      description = "Exits with status 3 if a replicate or a calibration fails.")
  boolean strict;

  @Mixin RunOptions run;
  @Mixin Console console;

  @Override
  public Integer call() {
    PrintWriter out = command.commandLine().getOut();
    if (name == null) {
      if (!command.commandLine().getParseResult().matchedOptions().isEmpty()) {
        throw new BadInputException("Name a study. 'rankwise study' lists them.");
      }
      Catalogue.entries().forEach(entry -> out.printf("%-24s %s%n", entry.name(), entry.title()));
      return ExitStatus.DONE;
    }
    Study<?> study = chosen(Catalogue.study(name, data));
    if (describe) {
      out.println(study.description());
      out.println("--settings " + String.join(",", study.settings()));
      out.println("--methods " + String.join(",", study.methods()));
      return ExitStatus.DONE;
    }
    boolean sound = run(study);
    return strict && !sound ? ExitStatus.NOT_CONVERGED : ExitStatus.DONE;
  }

  private <D> Study<D> chosen(Study<D> whole) {
    Study<D> study = Choices.apply(whole, "--settings", settings, Study::onlySettings);
    return Choices.apply(study, "--methods", methods, Study::onlyMethods);
  }

  private boolean run(Study<?> study) {
    run.start();
    StudyRunner runner = Choices.naming("--replicates", () -> StudyRunner.replicates(replicates));
    runner = runner.seed(run.seed).threads(run.threads);
    StudyResult result;
    try (TerminalProgress progress = console.progress()) {
      StudyFolder results = StudyFolder.at(folder);
      runner = runner.progress(progress);
      result = resume ? results.resume(runner, study) : results.run(runner, study);
    }
    console.say(study.description());
    console.say(result.table());
    console.say("Wrote the tables and report.html in " + folder);
    if (result.failedTrials() > 0) {
      console.warn(
          result.failedTrials() + " trials failed and are not in the means. See replicates.csv.");
    }
    Optional<RankTest> failedTest = result.rankTest().filter(test -> !test.passed());
    failedTest.ifPresent(test -> console.warn(test.toString()));
    return result.failedTrials() == 0 && failedTest.isEmpty();
  }
}
