package org.rankwise.cli.regress;

import org.jspecify.annotations.Nullable;
import org.rankwise.cli.options.Choices;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;
import picocli.CommandLine.Option;

/**
 * The options that shape a regression's terms. With none, the model is {@link Models#regression}.
 */
final class RegressionOptions {
  /** The values of --prior. */
  enum Family {
    FACTORS,
    SPARSE_FACTORS,
    SPECTRAL_STUDENT,
    NORMAL
  }

  @Option(
      names = "--prior",
      paramLabel = "NAME",
      description =
          "The coefficients' prior: factors (default), sparse-factors, spectral-student or normal.")
  @Nullable String prior;

  @Option(
      names = "--rank",
      paramLabel = "N",
      description = "The number of factors of the coefficients. Default: learned.")
  @Nullable Integer rank;

  @Option(
      names = "--tau2",
      paramLabel = "V",
      description = "A fixed squared scale; implies spectral-student. Default: learned.")
  @Nullable Double tau2;

  @Option(
      names = "--latent",
      paramLabel = "N",
      description = "The number of residual factors; 0 drops them. Default: learned.")
  @Nullable Integer latent;

  @Option(names = "--no-intercept", description = "Fits no intercept, and centres nothing.")
  boolean noIntercept;

  @Option(names = "--no-standardize", description = "Keeps each column's own units.")
  boolean noStandardize;

  private boolean penalised;

  /** Drops the residual factors, and refuses the options that a penalised method overrules. */
  void leavePriorToMethod() {
    String where = "to the samplers, vb, map and arrr";
    Choices.refuseUnless(false, "--prior", prior, where);
    Choices.refuseUnless(false, "--tau2", tau2, where);
    Choices.refuseUnless(latent != null && latent == 0, "--latent", latent, where);
    penalised = true;
  }

  /** Returns the model, which has no regression term if there are no predictors. */
  Model model(@Nullable Table x, Table y) {
    Model model = Model.of(y).scaling(noStandardize ? Scaling.CENTER : Scaling.STANDARDIZE);
    if (!noIntercept) {
      model = model.plus(Terms.intercept());
    }
    if (x == null) {
      String where = "when --x has predictors beside its --groups";
      Choices.refuseUnless(false, "--prior", prior, where);
      Choices.refuseUnless(false, "--rank", rank, where);
      Choices.refuseUnless(false, "--tau2", tau2, where);
    } else {
      // The reader lets holes through only for a method that corrects for them.
      boolean complete = x.observations() == (long) x.rows() * x.columns();
      model =
          model.plus(
              complete
                  ? Terms.regression(Models.COEFFICIENTS, x, coefficientPrior())
                  : Terms.meanFilledRegression(Models.COEFFICIENTS, x, coefficientPrior()));
    }
    return hasLatent()
        ? model.plus(Terms.lowRank(Models.LATENT, factors("--latent", latent)))
        : model;
  }

  boolean hasLatent() {
    return !penalised && (latent == null || latent != 0);
  }

  private Prior coefficientPrior() {
    Family implied = tau2 == null ? Family.FACTORS : Family.SPECTRAL_STUDENT;
    Family family = Choices.parseOr("--prior", prior, implied);
    Choices.refuseUnless(
        family == Family.SPECTRAL_STUDENT, "--tau2", tau2, "to --prior spectral-student");
    Choices.refuseUnless(
        family == Family.FACTORS || family == Family.SPARSE_FACTORS,
        "--rank",
        rank,
        "to --prior factors and sparse-factors");
    return switch (family) {
      case FACTORS -> factors("--rank", rank);
      case SPARSE_FACTORS ->
          Choices.apply(
              Priors.sparseFactors(),
              "--rank",
              rank,
              (learned, fixed) -> Priors.sparseFactors(fixed));
      case SPECTRAL_STUDENT ->
          Choices.apply(
              Priors.spectralStudent(),
              "--tau2",
              tau2,
              (learned, fixed) -> Priors.spectralStudent(fixed));
      case NORMAL -> Priors.normal();
    };
  }

  private static Prior factors(String option, @Nullable Integer count) {
    return Choices.apply(
        Priors.factors(), option, count, (learned, fixed) -> Priors.factors(fixed));
  }
}
