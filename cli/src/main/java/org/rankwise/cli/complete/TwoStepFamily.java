package org.rankwise.cli.complete;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.fitting.RecipeFamily;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.Heading;
import org.rankwise.cli.options.InputOptions;
import org.rankwise.input.tables.Notes;
import org.rankwise.input.tables.PredictorsRead;
import org.rankwise.recipe.Recipe;
import org.rankwise.recipe.TwoStep;
import picocli.CommandLine.Option;

/** The method {@link TwoStep}, with its files of covariates. */
@Heading("For two-step")
final class TwoStepFamily implements RecipeFamily {
  private static final String ROWS = "row-covariates";
  private static final String COLUMNS = "column-covariates";

  @Option(names = "--" + ROWS, paramLabel = "FILE", description = "A line for each row.")
  @Nullable Path rowFile;

  @Option(names = "--" + COLUMNS, paramLabel = "FILE", description = "A line for each column.")
  @Nullable Path columnFile;

  @Option(
      names = "--covariate-lambda",
      paramLabel = "V",
      description = "The lasso penalty of two-step. Default: cross-validated.")
  @Nullable Double covariateLambda;

  private TwoStep settings = TwoStep.completion();

  @Override
  public Notes read(InputOptions input) {
    Notes notes = Notes.NONE;
    if (rowFile != null) {
      PredictorsRead x = input.file(rowFile, ROWS).predictors();
      settings = settings.rowCovariates(x.table());
      notes = notes.and(x.notes());
    }
    if (columnFile != null) {
      PredictorsRead z = input.file(columnFile, COLUMNS).predictors();
      settings = settings.columnCovariates(z.table());
      notes = notes.and(z.notes());
    }
    return notes;
  }

  @Override
  public Class<?> api() {
    return TwoStep.class;
  }

  @Override
  public Recipe recipe(String method) {
    return Choices.apply(settings, "--covariate-lambda", covariateLambda, TwoStep::covariateLambda)
        .recipe();
  }
}
