package org.rankwise.cli.panel;

import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.job.Job;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.InputOptions;
import org.rankwise.cli.options.OutputOptions;
import org.rankwise.cli.options.RunOptions;
import org.rankwise.cli.options.SamplerOptions;
import org.rankwise.data.BadInputException;
import org.rankwise.input.tables.PanelRead;
import org.rankwise.output.DrawFiles;
import org.rankwise.output.ResultFolder;
import org.rankwise.panel.Panel;
import org.rankwise.panel.PanelEstimator;
import org.rankwise.panel.PanelFit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The panel command. */
@Command(
    name = "panel",
    customSynopsis = "rankwise panel FILE --unit C --time C --outcome C --treated C [OPTIONS]",
    description = "Estimates the effect of a treatment that some units of a panel adopt.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class PanelCommand implements Callable<Integer> {
  private static final int PLACEBOS = 40;

  /** The fewest that can give p = 0.05, for panels whose refits are slow. */
  private static final int FEW_PLACEBOS = 19;

  private static final int LARGE_PANEL = 5000;

  @Parameters(paramLabel = "FILE", description = "A table with one line for each unit and period.")
  Path file;

  @Mixin PanelColumns columns;

  @Option(
      names = "--placebos",
      paramLabel = "N",
      description =
          "The most placebos in space; 0 runs none in time either. Default: 40, or 19 beyond 5000 outcomes.")
  @Nullable Integer placebos;

  @Mixin PanelOptions options;
  @Mixin SamplerOptions sampler;
  @Mixin RunOptions run;
  @Mixin OutputOptions output;
  @Mixin InputOptions input;
  @Spec CommandSpec spec;

  @Override
  public Integer call() {
    Job job = new Job(spec, output);
    run.start();
    PanelEstimator estimator = options.estimator(sampler, run);
    if (placebos != null && placebos < 0) {
      throw new BadInputException("--placebos must be at least 0, but is " + placebos + ".");
    }
    Choices.refuseUnless(
        options.hasPlacebos() || Objects.equals(placebos, 0),
        "--placebos",
        placebos,
        "to methods other than debiased");
    PanelRead read = columns.read(input.file(file, InputOptions.ARGUMENT));
    job.note(read.notes());
    PanelScreen.warn(job, read, columns.outcome);
    int count =
        Objects.requireNonNullElse(
            placebos, read.outcomes().observations() > LARGE_PANEL ? FEW_PLACEBOS : PLACEBOS);
    return job.run(
        PanelResults.FILES,
        (folder, progress) -> {
          PanelFit fit = fit(estimator.progress(progress), columns.kept(read.panel()), folder);
          PanelResults results =
              PanelResults.of(fit, output.level, options.hasPlacebos() ? count : 0);
          results.write(folder, columns.outcome);
          PanelReport report = new PanelReport(results, columns, read);
          return Job.Outcome.of(
              results.summary(run.seed),
              report.verdict(),
              report.sections(),
              job.reworded(results.warnings()));
        });
  }

  /** Fits, with a sampler's checkpoints and files of draws in the results folder. */
  private PanelFit fit(PanelEstimator estimator, Panel panel, ResultFolder folder) {
    if (!options.samples()) {
      return estimator.fit(panel);
    }
    PanelEstimator saving = estimator.checkpoints(sampler.checkpoints(folder, output.console));
    if (!sampler.saveDraws) {
      return saving.fit(panel);
    }
    try (DrawFiles files = new DrawFiles(folder, sampler.chainCount())) {
      PanelFit fit = saving.sink(files).fit(panel);
      files.finish(fit.samples().orElseThrow(), fit.seconds());
      return fit;
    }
  }
}
