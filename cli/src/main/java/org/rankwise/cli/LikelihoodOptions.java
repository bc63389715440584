package org.rankwise.cli;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import picocli.CommandLine.Option;

/** The options that choose the likelihood. */
final class LikelihoodOptions {
  private static final double DEFAULT_DEGREES_OF_FREEDOM = 4;

  /** The values of --likelihood. */
  private enum Family {
    GAUSSIAN,
    STUDENT_T,
    QUASI
  }

  /** The values of --noise. */
  private enum Sharing {
    PER_RESPONSE,
    PER_BLOCK,
    SHARED
  }

  @Option(
      names = "--likelihood",
      paramLabel = "NAME",
      description = "gaussian (default), student-t or quasi.")
  @Nullable String name;

  @Option(
      names = "--noise",
      paramLabel = "KIND",
      description =
          "Learn one variance per-response, per-block or shared. Default: the model's own.")
  @Nullable String sharing;

  @Option(
      names = "--noise-variance",
      paramLabel = "V",
      description = "A known noise variance, in the responses' own units.")
  @Nullable Double variance;

  @Option(
      names = "--df",
      paramLabel = "NU",
      description = "Degrees of freedom; implies student-t. Default: 4.")
  @Nullable Double degreesOfFreedom;

  @Option(
      names = "--rate",
      paramLabel = "R",
      description = "The R of the loss exp(-R error^2); implies quasi. Default: 1 / (2 variance).")
  @Nullable Double rate;

  @Option(
      names = "--clip",
      paramLabel = "C",
      description = "Clips the mean to [-C, C]; implies quasi.")
  @Nullable Double clip;

  /** Gives a model the chosen likelihood, refusing an option that it has no use for. */
  Model applyTo(Model model) {
    return model.likelihood(of(model.responses(), model.likelihood().noise()));
  }

  private Likelihood of(Table responses, Noise usual) {
    Family family = family();
    Choices.refuseUnless(
        family == Family.STUDENT_T, "--df", degreesOfFreedom, "to --likelihood student-t");
    Choices.refuseUnless(family == Family.QUASI, "--rate", rate, "to --likelihood quasi");
    Choices.refuseUnless(family == Family.QUASI, "--clip", clip, "to --likelihood quasi");
    Choices.refuseUnless(variance == null, "--rate", rate, "without --noise-variance");
    Choices.refuseUnless(
        family != Family.QUASI && variance == null,
        "--noise",
        sharing,
        "when the noise variance is learned");
    Noise noise = noise(usual);
    return switch (family) {
      case GAUSSIAN -> Likelihoods.gaussian(noise);
      case STUDENT_T ->
          Likelihoods.studentT(
              Objects.requireNonNullElse(degreesOfFreedom, DEFAULT_DEGREES_OF_FREEDOM), noise);
      case QUASI -> {
        double chosen =
            rate != null
                ? rate
                : 0.5 / noise.knownVariance().orElseGet(() -> pooledVariance(responses));
        yield clip == null ? Likelihoods.quasi(chosen) : Likelihoods.quasi(chosen, clip);
      }
    };
  }

  private Family family() {
    if (name != null) {
      return Choices.parse("--likelihood", name, Family.class);
    }
    if (rate != null || clip != null) {
      return Family.QUASI;
    }
    return degreesOfFreedom != null ? Family.STUDENT_T : Family.GAUSSIAN;
  }

  private Noise noise(Noise usual) {
    Noise learned =
        sharing == null
            ? usual
            : switch (Choices.parse("--noise", sharing, Sharing.class)) {
              case PER_RESPONSE -> Noise.perResponse();
              case PER_BLOCK -> Noise.perBlock();
              case SHARED -> Noise.shared();
            };
    return Choices.apply(
        learned, "--noise-variance", variance, (unused, known) -> Noise.known(known));
  }

  /** The variance about the column means bounds the noise, so a rate set by it is cautious. */
  private static double pooledVariance(Table responses) {
    int[] count = new int[responses.columns()];
    double[] mean = new double[responses.columns()];
    double[] squares = {0};
    responses.forEach((i, j, value) -> mean[j] += (value - mean[j]) / ++count[j]);
    responses.forEach((i, j, value) -> squares[0] += (value - mean[j]) * (value - mean[j]));
    if (squares[0] == 0) {
      throw new BadInputException(
          "The responses do not vary, so they suggest no rate. Give --rate.");
    }
    return squares[0] / responses.observations();
  }
}
