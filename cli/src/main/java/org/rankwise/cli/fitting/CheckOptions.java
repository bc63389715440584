package org.rankwise.cli.fitting;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.Heading;
import picocli.CommandLine.Option;

/** The options that check a fit against its data. */
@Heading("Checks")
public final class CheckOptions {
  @Option(
      names = "--loo",
      description = "Scores how well each cell is predicted from the others: PSIS-LOO and WAIC.")
  boolean loo;

  @Option(
      names = "--loo-against",
      paramLabel = "DIR",
      description =
          "Compares that score with an earlier --loo run on the same data. May be repeated.")
  List<Path> against = new ArrayList<>();

  /** Adds the checks asked for to the job. */
  public void addTo(FitJob job) {
    if (!loo && against.isEmpty()) {
      return;
    }
    LooResults results = new LooResults(job);
    job.requireSampler(loo ? "--loo" : "--loo-against");
    job.beforeFit(
        model ->
            against.forEach(
                folder ->
                    results.compareWith(
                        Choices.naming(
                            "--loo-against", () -> EarlierLoo.read(folder, model.responses())))));
    job.alsoFind(List.of(LooResults.FILE), results::write);
    job.alsoShow(fit -> results.section());
  }
}
