package org.rankwise.cli.regress;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.fitting.RecipeFamily;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.Heading;
import org.rankwise.data.BadInputException;
import org.rankwise.prior.Sparsity;
import org.rankwise.recipe.Recipe;
import org.rankwise.recipe.RobustAndRank;
import org.rankwise.recipe.RobustAndRank.Presolve;
import org.rankwise.recipe.RobustAndRank.Selector;
import org.rankwise.recipe.SparseRegression;
import picocli.CommandLine.Option;

/** The methods of {@link RobustAndRank}. */
@Heading("For robust, stars, nuclear and varying")
final class RobustAndRankFamily implements RecipeFamily {
  /** The values of --outliers. */
  private enum Unit {
    ROWS,
    CELLS
  }

  @Option(
      names = "--outliers",
      paramLabel = "NAME",
      description = "What robust sets aside: rows (default) or cells.")
  @Nullable String outliers;

  @Option(
      names = "--penalty",
      paramLabel = "NAME",
      description =
          "For robust: hard (default), soft or scad. For varying: scad (default) or soft.")
  @Nullable String penalty;

  @Option(
      names = "--trim",
      paramLabel = "N",
      description = "robust sets aside this many rows or cells, in place of a penalty.")
  @Nullable Integer trim;

  @Option(
      names = "--whiten",
      description = "robust allows for noise that is correlated across the responses.")
  boolean whiten;

  @Option(
      names = "--selector",
      paramLabel = "NAME",
      description =
          "What chooses the rank of stars: stability (default), aic, bic, gic, bicp, gcv, pic or cv.")
  @Nullable String selector;

  @Option(
      names = "--presolve",
      paramLabel = "NAME",
      description = "How nuclear shrinks the problem: reduction (default), screening or none.")
  @Nullable String presolve;

  @Option(
      names = "--index",
      paramLabel = "COLUMN",
      description = "The column of --x along which the effects of varying change.")
  @Nullable String index;

  @Option(
      names = "--splines",
      paramLabel = "N",
      description = "The splines in each curve of varying. Default: 5.")
  @Nullable Integer splines;

  @Option(
      names = "--screen",
      paramLabel = "N",
      description = "The most predictors that varying goes on to fit. Default: 250.")
  @Nullable Integer screen;

  @Override
  public Class<?> api() {
    return RobustAndRank.class;
  }

  @Override
  public Recipe recipe(String method) {
    Choices.only(method, "--outliers", outliers, "robust");
    Choices.only(method, "--penalty", penalty, "robust", "varying");
    Choices.only(method, "--trim", trim, "robust");
    Choices.only(method, "--whiten", whiten, "robust");
    Choices.only(method, "--selector", selector, "stars");
    Choices.only(method, "--presolve", presolve, "nuclear");
    Choices.only(method, "--index", index, "varying");
    Choices.only(method, "--splines", splines, "varying");
    Choices.only(method, "--screen", screen, "varying");
    return switch (method) {
      case "robust" -> robust(Choices.parseOr("--penalty", penalty, Sparsity.HARD));
      case "stars" ->
          RobustAndRank.stars(Choices.parseOr("--selector", selector, Selector.STABILITY));
      case "nuclear" ->
          RobustAndRank.nuclear(Choices.parseOr("--presolve", presolve, Presolve.REDUCTION));
      default -> varying();
    };
  }

  private Recipe robust(Sparsity rule) {
    boolean byRow = Choices.parseOr("--outliers", outliers, Unit.ROWS) == Unit.ROWS;
    Choices.refuseUnless(
        byRow && trim == null, "--whiten", whiten, "to outlying rows, without --trim");
    Choices.refuseUnless(trim == null, "--penalty", penalty, "without --trim");
    if (trim != null) {
      return byRow ? RobustAndRank.trimmedRows(trim) : RobustAndRank.trimmedCells(trim);
    }
    if (whiten) {
      return RobustAndRank.robustWhitened(rule);
    }
    return byRow ? RobustAndRank.robustRows(rule) : RobustAndRank.robustCells(rule);
  }

  private Recipe varying() {
    if (index == null) {
      throw new BadInputException(
          "varying needs --index: the column of --x along which the effects change.");
    }
    return SparseRegression.varying(
        index,
        Objects.requireNonNullElse(splines, 5),
        Choices.parseOr("--penalty", penalty, Sparsity.SCAD),
        Objects.requireNonNullElse(screen, 250));
  }
}
