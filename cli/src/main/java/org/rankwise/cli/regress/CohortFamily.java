package org.rankwise.cli.regress;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.fitting.FitJob;
import org.rankwise.cli.fitting.ImputationOptions;
import org.rankwise.cli.fitting.RecipeFamily;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.Heading;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.input.cohort.CohortData;
import org.rankwise.input.tables.RegressionRead;
import org.rankwise.model.Models;
import org.rankwise.output.CohortTables;
import org.rankwise.output.FitTables;
import org.rankwise.output.ModuleTables;
import org.rankwise.recipe.Cohorts;
import org.rankwise.recipe.Recipe;
import picocli.CommandLine.Option;

/** The regressions on rows that fall into {@link Cohorts}. */
@Heading("For mrrr and marrr")
final class CohortFamily implements RecipeFamily {
  private static final String WITH_HIDDEN = "marrr";

  @Option(
      names = "--cohort",
      paramLabel = "COLUMN",
      description = "The column of --x that names each row's cohort.")
  @Nullable String column;

  @Override
  public Class<?> api() {
    return Cohorts.class;
  }

  @Override
  public Recipe recipe(String method) {
    if (column == null) {
      throw new BadInputException(
          method + " needs --cohort: the column of --x that names each row's cohort.");
    }
    return Recipe.augmentedRrr();
  }

  /**
   * Fits a module for all cohorts and one for each: of coefficients and, for marrr, of hidden
   * structure.
   */
  int run(RegressCommand options, FitJob job, RegressionRead read) {
    RegressionOptions terms = options.terms;
    String where = "without --cohort";
    Choices.refuseUnless(false, "--rank", terms.rank, where);
    Choices.refuseUnless(false, "--latent", terms.latent, where);
    Choices.refuseUnless(false, "--no-intercept", terms.noIntercept, where);
    Choices.refuseUnless(false, "--no-standardize", terms.noStandardize, where);
    Choices.refuseUnless(false, "--compare", options.comparison.names, where);
    CohortData data =
        Choices.naming("--cohort", () -> CohortData.of(read, Objects.requireNonNull(column)));
    List<String> cohorts = data.y().rowSets().names();
    List<List<String>> modules =
        Stream.concat(Stream.of(cohorts), cohorts.stream().map(List::of)).toList();
    boolean hidden = options.common.engine.is(WITH_HIDDEN);
    options.common.imputations.addTo(
        job, data.y(), inFileOrder(data, ImputationOptions.matrix(read.margins())));
    return job.run(
        options.common.likelihood.applyTo(
            Cohorts.model(data.x(), data.y(), modules, hidden ? modules : List.of())),
        Stream.concat(
                Stream.of(FitTables.COEFFICIENTS, FitTables.IMPUTED, FitTables.COMPLETED),
                hidden ? ModuleTables.FILES.stream() : Stream.empty())
            .toList(),
        (fit, tables, folder) -> {
          tables.coefficients(fit);
          new CohortTables(fit, data, tables).imputations(read.margins());
          if (hidden) {
            new ModuleTables(fit).write(folder, options.common.output.level, false);
          }
          return ranks(fit);
        });
  }

  private static Map<String, Object> ranks(Fit fit) {
    Map<String, Integer> modules = new LinkedHashMap<>();
    fit.model().terms().stream()
        .filter(term -> term.rowDesign().isIdentity() || term.predictors().isPresent())
        .forEach(term -> modules.put(term.name(), fit.rank(term.name())));
    return new TreeMap<>(Map.of("rank", fit.rank(Models.COEFFICIENTS), "module_ranks", modules));
  }

  private static ImputationOptions.Layout inFileOrder(
      CohortData data, ImputationOptions.Layout matrix) {
    return new ImputationOptions.Layout() {
      @Override
      public List<String> fileNames(String stem) {
        return matrix.fileNames(stem);
      }

      @Override
      public void write(String stem, Table completed, FitTables tables) {
        matrix.write(stem, data.inFileOrder(completed), tables);
      }
    };
  }
}
