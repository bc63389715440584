package org.rankwise.cli.regress;

import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.fitting.RecipeFamily;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.Heading;
import org.rankwise.cli.options.InputOptions;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.input.tables.MatrixRead;
import org.rankwise.input.tables.Notes;
import org.rankwise.recipe.Corruption;
import org.rankwise.recipe.LayeredRegression;
import org.rankwise.recipe.LayeredRegression.CossVariant;
import org.rankwise.recipe.LayeredRegression.Extraction;
import org.rankwise.recipe.LayeredRegression.LayerCriterion;
import org.rankwise.recipe.Recipe;
import picocli.CommandLine.Option;

/** The methods of {@link LayeredRegression}. */
@Heading("For sparse-svd, sess, coss and manifold")
final class LayeredFamily implements RecipeFamily {
  static final String SPARSE_SVD = "sparse-svd";
  static final String COSS = "coss";
  private static final String SESS = "sess";
  private static final String MANIFOLD = "manifold";

  @Option(
      names = "--extraction",
      paramLabel = "NAME",
      description = "sparse-svd: iterated (default), exclusive, sequential or sequential-residual.")
  @Nullable String extraction;

  @Option(
      names = "--layer-criterion",
      paramLabel = "NAME",
      description = "sparse-svd: bic (default), aic, gcv or cv, for each layer's lambda.")
  @Nullable String criterion;

  @Option(
      names = "--criterion-size",
      paramLabel = "N",
      description =
          "sess: the sample size in its rank criterion. Default: the lesser of rows and responses.")
  @Nullable Integer criterionSize;

  @Option(
      names = "--error-variance",
      paramLabel = "V",
      description = "coss: the variance of an error added to every predictor.")
  @Nullable Double errorVariance;

  @Option(
      names = "--error-covariance",
      paramLabel = "FILE",
      description = "coss: the covariance of errors added to the predictors that its header names.")
  @Nullable Path errorCovariance;

  @Option(
      names = "--log-error-sd",
      paramLabel = "V",
      description = "coss: the sd of the logarithm of a factor that multiplies every predictor.")
  @Nullable Double logErrorSd;

  @Option(names = "--no-refit", description = "coss: keeps the lasso's shrunken coefficients.")
  boolean noRefit;

  @Option(
      names = "--clip-eigenvalues",
      description =
          "coss: repairs the covariance by raising its eigenvalues, which is much faster.")
  boolean clip;

  @Option(names = "--scad", description = "coss: penalises by SCAD, not by the lasso.")
  boolean scad;

  @Option(
      names = "--response-lambda",
      paramLabel = "V",
      description =
          "manifold: the penalty on the responses' loadings. Default: --lambda, or by BIC.")
  @Nullable Double responseLambda;

  private @Nullable Table covariance;

  @Override
  public Notes read(InputOptions input) {
    if (errorCovariance == null) {
      return Notes.NONE;
    }
    MatrixRead read = input.file(errorCovariance, "error-covariance").matrix();
    covariance = read.table();
    return read.notes();
  }

  @Override
  public Class<?> api() {
    return LayeredRegression.class;
  }

  @Override
  public Recipe recipe(String method) {
    Choices.only(method, "--extraction", extraction, SPARSE_SVD);
    Choices.only(method, "--layer-criterion", criterion, SPARSE_SVD);
    Choices.only(method, "--criterion-size", criterionSize, SESS);
    Choices.only(method, "--error-variance", errorVariance, COSS);
    Choices.only(method, "--error-covariance", errorCovariance, COSS);
    Choices.only(method, "--log-error-sd", logErrorSd, COSS);
    Choices.only(method, "--no-refit", noRefit, COSS);
    Choices.only(method, "--clip-eigenvalues", clip, COSS);
    Choices.only(method, "--scad", scad, COSS);
    Choices.only(method, "--response-lambda", responseLambda, MANIFOLD);
    return switch (method) {
      case SPARSE_SVD ->
          LayeredRegression.sparseSvd(
              Choices.parseOr("--extraction", extraction, Extraction.ITERATED),
              Choices.parseOr("--layer-criterion", criterion, LayerCriterion.BIC));
      case SESS ->
          Choices.apply(
              LayeredRegression.sess(),
              "--criterion-size",
              criterionSize,
              (usual, size) -> LayeredRegression.sess(size));
      case COSS -> LayeredRegression.coss(corruption(), variants());
      default ->
          Choices.apply(
              LayeredRegression.manifold(),
              "--response-lambda",
              responseLambda,
              (tuned, fixed) -> LayeredRegression.manifold(fixed));
    };
  }

  private Corruption corruption() {
    if (Stream.of(errorVariance, errorCovariance, logErrorSd).filter(Objects::nonNull).count()
        > 1) {
      throw new BadInputException(
          "Give only one of --error-variance, --error-covariance and --log-error-sd.");
    }
    Corruption stated =
        Choices.apply(
            Corruption.none(),
            "--error-variance",
            errorVariance,
            (none, variance) -> Corruption.additive(variance));
    stated =
        Choices.apply(stated, "--log-error-sd", logErrorSd, (none, sd) -> Corruption.logNormal(sd));
    return Choices.apply(
        stated, "--error-covariance", covariance, (none, table) -> Corruption.additive(table));
  }

  private CossVariant[] variants() {
    return Stream.of(CossVariant.values())
        .filter(
            variant ->
                switch (variant) {
                  case NO_REFIT -> noRefit;
                  case CLIPPING -> clip;
                  case SCAD -> scad;
                })
        .toArray(CossVariant[]::new);
  }
}
