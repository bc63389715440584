package org.rankwise.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.reading.DataFile;
import org.rankwise.recipe.Corruption;
import org.rankwise.recipe.LayeredRegression;
import org.rankwise.recipe.LayeredRegression.CossVariant;
import org.rankwise.recipe.LayeredRegression.Extraction;
import org.rankwise.recipe.LayeredRegression.LayerCriterion;
import org.rankwise.recipe.Recipe;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The methods of {@link LayeredRegression}. */
@Command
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
  @Nullable Boolean noRefit;

  @Option(
      names = "--clip-eigenvalues",
      description =
          "coss: repairs the covariance by raising its eigenvalues, which is much faster.")
  @Nullable Boolean clip;

  @Option(names = "--scad", description = "coss: penalises by SCAD, not by the lasso.")
  @Nullable Boolean scad;

  @Option(
      names = "--response-lambda",
      paramLabel = "V",
      description =
          "manifold: the penalty on the responses' loadings. Default: --lambda, or by BIC.")
  @Nullable Double responseLambda;

  @Override
  public List<String> methods() {
    return List.of(SPARSE_SVD, SESS, COSS, MANIFOLD);
  }

  @Override
  public Recipe recipe(String method) {
    only(SPARSE_SVD, method, "--extraction", extraction);
    only(SPARSE_SVD, method, "--layer-criterion", criterion);
    only(SESS, method, "--criterion-size", criterionSize);
    only(COSS, method, "--error-variance", errorVariance);
    only(COSS, method, "--error-covariance", errorCovariance);
    only(COSS, method, "--log-error-sd", logErrorSd);
    only(COSS, method, "--no-refit", noRefit);
    only(COSS, method, "--clip-eigenvalues", clip);
    only(COSS, method, "--scad", scad);
    only(MANIFOLD, method, "--response-lambda", responseLambda);
    return switch (method) {
      case SPARSE_SVD ->
          LayeredRegression.sparseSvd(
              Choices.parse(
                  "--extraction",
                  Objects.requireNonNullElse(extraction, "iterated"),
                  Extraction.class),
              Choices.parse(
                  "--layer-criterion",
                  Objects.requireNonNullElse(criterion, "bic"),
                  LayerCriterion.class));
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
        stated,
        "--error-covariance",
        errorCovariance,
        (none, file) -> Corruption.additive(DataFile.of(file).matrix().table()));
  }

  private CossVariant[] variants() {
    return Stream.of(CossVariant.values())
        .filter(
            variant ->
                Boolean.TRUE.equals(
                    switch (variant) {
                      case NO_REFIT -> noRefit;
                      case CLIPPING -> clip;
                      case SCAD -> scad;
                    }))
        .toArray(CossVariant[]::new);
  }

  private static void only(String owner, String method, String option, @Nullable Object value) {
    Choices.refuseUnless(method.equals(owner), option, value, "to --method " + owner);
  }
}
