package org.rankwise.cli.complete;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.fitting.FitOptions;
import org.rankwise.cli.fitting.RecipeFamily;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.Heading;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.debiased.AlphaTests;
import org.rankwise.debiased.Debiased;
import org.rankwise.recipe.Recipe;
import picocli.CommandLine.Option;

/** The method {@link Debiased}, with the means and tests that it adds to the results. */
@Heading("For debiased")
final class DebiasedFamily implements RecipeFamily {
  static final String METHOD = "debiased";

  private static final double DEFAULT_RATE = 0.05;

  @Option(
      names = "--block-mean",
      paramLabel = "ROWS:COLUMNS",
      description =
          "A mean to estimate, as in a,b:2001..2005. An empty side is all. May be repeated.")
  List<String> blocks = new ArrayList<>();

  @Option(
      names = "--alpha-test",
      paramLabel = "NAME",
      description = "Tests each row's alpha for being non-zero, positive or positive-screened.")
  @Nullable String alphaTest;

  @Option(
      names = "--fdr",
      paramLabel = "P",
      description = "The false-discovery rate of --alpha-test. Default: 0.05.")
  @Nullable Double rate;

  @Override
  public Class<?> api() {
    return Debiased.class;
  }

  @Override
  public Recipe recipe(String method) {
    Choices.refuseUnless(alphaTest != null, "--fdr", rate, "with --alpha-test");
    if (rate != null && !(rate > 0 && rate < 1)) {
      throw new BadInputException("--fdr must lie between 0 and 1, but is " + rate + ".");
    }
    return Recipe.debiased();
  }

  /** Checks the blocks, runs any alpha test, and returns what will write the method's own files. */
  DebiasedResults prepare(Table y, @Nullable Integer rank, FitOptions common) {
    List<BlockMean> chosen =
        blocks.stream()
            .map(text -> Choices.naming("--block-mean", () -> BlockMean.parse(text, y)))
            .toList();
    Optional<AlphaResults> alphas = Optional.empty();
    if (alphaTest != null) {
      AlphaTests.Alternative alternative =
          Choices.parse("--alpha-test", alphaTest, AlphaTests.Alternative.class);
      Debiased estimator =
          Choices.apply(Debiased.estimator().seed(common.run.seed), "--rank", rank, Debiased::rank);
      AlphaTests tests =
          Choices.apply(estimator, "--lambda", common.engine.lambda, Debiased::lambda).alphas(y);
      alphas =
          Optional.of(
              new AlphaResults(
                  y.rowNames(), tests, alternative, rate == null ? DEFAULT_RATE : rate));
    }
    return new DebiasedResults(y, chosen, alphas, common.output.level, common.run.threads);
  }
}
