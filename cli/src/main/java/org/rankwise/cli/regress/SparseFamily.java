package org.rankwise.cli.regress;

import org.jspecify.annotations.Nullable;
import org.rankwise.cli.fitting.RecipeFamily;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.Heading;
import org.rankwise.recipe.Recipe;
import org.rankwise.recipe.SparseRegression;
import picocli.CommandLine.Option;

/** The methods of {@link SparseRegression}. */
@Heading("For adaptive-srrr, jrrs and two-way")
final class SparseFamily implements RecipeFamily {
  /** The values of --procedure. */
  private enum Procedure {
    RANK_FIRST,
    TOGETHER,
    ROWS_FIRST
  }

  @Option(
      names = "--pilot-power",
      paramLabel = "G",
      description = "The power gamma in the weights of adaptive-srrr. Default: cross-validated.")
  @Nullable Double gamma;

  @Option(
      names = "--procedure",
      paramLabel = "NAME",
      description =
          "The order in which jrrs selects: rank-first (default), together or rows-first.")
  @Nullable String procedure;

  @Option(
      names = "--complexity",
      paramLabel = "C",
      description = "The constant in the criterion of --procedure together. Default: 3.")
  @Nullable Double complexity;

  @Option(
      names = "--universal",
      description = "Gives two-way the universal lambda in place of cross-validation.")
  boolean universal;

  @Override
  public Class<?> api() {
    return SparseRegression.class;
  }

  @Override
  public Recipe recipe(String method) {
    Procedure order = Choices.parseOr("--procedure", procedure, Procedure.RANK_FIRST);
    Choices.only(method, "--pilot-power", gamma, "adaptive-srrr");
    Choices.only(method, "--procedure", procedure, "jrrs");
    Choices.refuseUnless(
        order == Procedure.TOGETHER,
        "--complexity",
        complexity,
        "to --method jrrs --procedure together");
    Choices.only(method, "--universal", universal, "two-way");
    return switch (method) {
      case "rrr" -> SparseRegression.rrr();
      case "srrr" -> SparseRegression.srrr();
      case "adaptive-srrr" ->
          Choices.apply(
              SparseRegression.adaptiveSrrr(),
              "--pilot-power",
              gamma,
              (tuned, fixed) -> SparseRegression.adaptiveSrrr(fixed));
      case "jrrs" -> jrrs(order);
      default -> universal ? SparseRegression.twoWayUniversal() : SparseRegression.twoWay();
    };
  }

  private Recipe jrrs(Procedure order) {
    return switch (order) {
      case RANK_FIRST -> SparseRegression.jrrs();
      case ROWS_FIRST -> SparseRegression.jrrsRowsFirst();
      case TOGETHER ->
          Choices.apply(
              SparseRegression.jrrsTogether(),
              "--complexity",
              complexity,
              (usual, fixed) -> SparseRegression.jrrsTogether(fixed));
    };
  }
}
