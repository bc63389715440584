package org.rankwise.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.rankwise.reading.DataFile;
import org.rankwise.reading.Notes;
import org.rankwise.reading.PredictorsRead;
import org.rankwise.recipe.Recipe;
import org.rankwise.recipe.TwoStep;
import picocli.CommandLine.Option;

/** The method {@link TwoStep}, with its files of covariates. */
final class TwoStepFamily implements RecipeFamily {
  static final String ROWS = "row-covariates";
  static final String COLUMNS = "column-covariates";

  @Option(
      names = "--" + ROWS,
      paramLabel = "FILE",
      description = "For two-step: a line for each row.")
  @Nullable Path rowFile;

  @Option(
      names = "--" + COLUMNS,
      paramLabel = "FILE",
      description = "For two-step: a line for each column.")
  @Nullable Path columnFile;

  @Option(
      names = "--covariate-lambda",
      paramLabel = "V",
      description = "The lasso penalty of two-step. Default: cross-validated.")
  @Nullable Double covariateLambda;

  private TwoStep settings = TwoStep.completion();

  /** Reads the files that were named, each by its role. This comes before {@link #recipe}. */
  Notes read(BiFunction<Path, String, DataFile> files) {
    Notes notes = Notes.NONE;
    if (rowFile != null) {
      PredictorsRead x = files.apply(rowFile, ROWS).predictors();
      settings = settings.rowCovariates(x.table());
      notes = notes.and(x.notes());
    }
    if (columnFile != null) {
      PredictorsRead z = files.apply(columnFile, COLUMNS).predictors();
      settings = settings.columnCovariates(z.table());
      notes = notes.and(z.notes());
    }
    return notes;
  }

  @Override
  public List<String> methods() {
    return List.of("two-step");
  }

  @Override
  public Recipe recipe(String method) {
    return Choices.apply(settings, "--covariate-lambda", covariateLambda, TwoStep::covariateLambda)
        .recipe();
  }
}
