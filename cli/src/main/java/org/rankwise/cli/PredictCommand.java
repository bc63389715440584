package org.rankwise.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.job.ExitStatus;
import org.rankwise.cli.options.CensoredOption;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.ComputeOptions;
import org.rankwise.cli.options.Console;
import org.rankwise.cli.options.InputOptions;
import org.rankwise.cli.options.TerminalProgress;
import org.rankwise.data.BadInputException;
import org.rankwise.input.tables.DataFile;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.predict.CellRequest;
import org.rankwise.output.predict.Request;
import org.rankwise.output.predict.RowRequest;
import org.rankwise.saved.SavedFit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Predictions from a saved fit. */
@Command(
    name = "predict",
    customSynopsis =
        "rankwise predict FIT_DIR (--x FILE | --cells FILE | --rows FILE) --out FILE [OPTIONS]",
    description = "Predicts new rows or chosen cells from a saved fit, without fitting again.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class PredictCommand implements Callable<Integer> {

  @Parameters(paramLabel = "FIT_DIR", description = "The results of a fit, or its fit.rankwise.")
  Path fit;

  @Option(names = "--x", paramLabel = "FILE", description = "The predictors of new rows.")
  @Nullable Path predictors;

  @Option(names = "--cells", paramLabel = "FILE", description = "Lines of row id and column id.")
  @Nullable Path cells;

  @Option(
      names = "--rows",
      paramLabel = "FILE",
      description = "New rows, whose holes are predicted. Add --x if the fit has predictors.")
  @Nullable Path rows;

  @Option(
      names = "--offset",
      paramLabel = "FILE",
      description = "The offset of the new rows, if the fit has one.")
  @Nullable Path offset;

  @Mixin CensoredOption censored;

  @Option(names = "--out", required = true, paramLabel = "FILE", description = "The CSV to write.")
  Path out;

  @Option(
      names = "--level",
      paramLabel = "P",
      description = "The probability of each interval. Default: 0.95.")
  double level = 0.95;

  @Mixin Console console;
  @Mixin ComputeOptions compute;

  @Mixin InputOptions input;

  @Override
  public Integer call() throws IOException {
    if ((cells == null) == (predictors == null && rows == null)) {
      throw new BadInputException(
          "Say what to predict with one of --x, --cells and --rows, or with --rows and --x together.");
    }
    Choices.refuseUnless(cells == null, "--offset", offset, "to the new rows of --x and --rows");
    Choices.refuseUnless(rows != null, "--censored", censored.columns, "with --rows");
    Choices.requireLevel(level);
    compute.start();
    checkTarget();
    SavedFit saved = SavedFit.open(fit);
    Request request = request(saved);
    saved.notes().forEach(console::say);
    console.tell(request.notes());
    if (!saved.fit().converged()) {
      console.warn("The fit did not converge, so these predictions may be off.");
    }
    try (TerminalProgress progress = console.progress()) {
      request.save(out, level, compute.threads, progress);
    }
    console.say("Wrote " + request.count() + " predictions to " + out);
    return ExitStatus.DONE;
  }

  private Request request(SavedFit saved) {
    if (cells != null) {
      return new CellRequest(saved, input.file(cells, "cells"));
    }
    Optional<DataFile> x = Optional.ofNullable(predictors).map(file -> input.file(file, "x"));
    Optional<DataFile> known = Optional.ofNullable(offset).map(file -> input.file(file, "offset"));
    if (rows == null) {
      return RowRequest.ofPredictors(saved, x.orElseThrow(), known);
    }
    DataFile observed = input.file(rows, "rows");
    boolean expected =
        censored.columns.isEmpty() && saved.fit().model().likelihood() instanceof CellLikelihood;
    return RowRequest.ofRows(
        saved,
        expected ? CensoredOption.anywhere(observed) : censored.declaredIn(observed, "rows"),
        x,
        known);
  }

  private void checkTarget() throws IOException {
    if (Files.isDirectory(out)) {
      throw new BadInputException("--out names the folder " + out + ". Name a file.");
    }
    Path folder = out.toAbsolutePath().getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      throw new BadInputException(
          "--out lies in " + folder + ", which is no folder. Make it first.");
    }
    for (Path read :
        Arrays.asList(fit, fit.resolve(ResultFolder.SAVED_FIT), predictors, cells, rows, offset)) {
      if (read != null
          && Files.isRegularFile(read)
          && Files.exists(out)
          && Files.isSameFile(read, out)) {
        throw new BadInputException(
            "--out would overwrite the input " + read + ". Name another file.");
      }
    }
  }
}
