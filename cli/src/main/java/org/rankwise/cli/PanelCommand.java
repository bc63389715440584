package org.rankwise.cli;

import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.panel.PanelEstimator;
import org.rankwise.panel.PanelFit;
import org.rankwise.reading.PanelRead;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The panel command. */
@Command(
    name = "panel",
    description = "Estimates the effect of a treatment that some units of a panel adopt.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class PanelCommand implements Callable<Integer> {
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

  @Mixin OutputOptions output;
  @Mixin PanelOptions options;
  @Mixin InputOptions input;
  @Spec CommandSpec spec;

  @Override
  public Integer call() {
    TableJob job = new TableJob(spec, output);
    PanelEstimator estimator = options.estimator(output.saveDraws);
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
    int count =
        Objects.requireNonNullElse(
            placebos, read.outcomes().observations() > LARGE_PANEL ? FEW_PLACEBOS : PLACEBOS);
    return job.run(
        PanelResults.FILES,
        (folder, progress) -> {
          PanelFit fit =
              options.fit(
                  estimator.progress(progress),
                  columns.kept(read.panel()),
                  folder,
                  output.saveDraws);
          PanelResults results =
              PanelResults.of(fit, output.level, options.hasPlacebos() ? count : 0);
          results.write(folder, columns.outcome);
          PanelReport report = new PanelReport(results, columns, read);
          return new TableJob.Outcome(
              results.summary(options.seed),
              report.verdict(),
              report.sections(),
              results.warnings());
        });
  }
}
