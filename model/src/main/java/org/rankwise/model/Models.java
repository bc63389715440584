package org.rankwise.model;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.check.Checks;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.prior.Priors;

/** Ready-made models. */
public final class Models {
  /** The name of the regression term in these models. */
  public static final String COEFFICIENTS = "B";

  /** The name of the residual low-rank term in these models. */
  public static final String LATENT = "L";

  /** Below this observed share, columns say too little to be fitted each on its own terms. */
  private static final double SPARSE_SHARE = 0.15;

  private Models() {}

  /**
   * The default completion. A well-filled table gets the default regression without predictors. One
   * with under 15% of its cells observed gets the {@link #ratings} model.
   */
  public static Model completion(Table y) {
    return isSparse(y) ? ratings(y) : variables(y);
  }

  /** Completion of columns that each have their own level, scale and noise. */
  public static Model variables(Table y) {
    return Model.of(y)
        .scaling(Scaling.STANDARDIZE)
        .plus(Terms.intercept())
        .plus(Terms.lowRank(LATENT, Priors.factors()));
  }

  /**
   * Completion of cells on one common scale: shrunken row and column effects, normal factors with a
   * learned rank, and one noise variance. With under 15% of the cells observed, the factors are
   * {@link Priors#ratingFactors()}.
   */
  public static Model ratings(Table y) {
    return Model.of(y)
        .likelihood(Likelihoods.gaussian(Noise.shared()))
        .plus(Terms.intercept(Priors.normal()))
        .plus(Terms.rowEffects())
        .plus(Terms.lowRank(LATENT, isSparse(y) ? Priors.ratingFactors() : Priors.factors()));
  }

  /**
   * The default regression, Y = intercept + X B + L + noise on standardised data. B and L have
   * normal factors with learned ranks; L carries the correlation that X does not explain.
   */
  public static Model regression(Table x, Table y) {
    return Model.of(y)
        .scaling(Scaling.STANDARDIZE)
        .plus(Terms.intercept())
        .plus(Terms.regression(COEFFICIENTS, x, Priors.factors()))
        .plus(Terms.lowRank(LATENT, Priors.factors()));
  }

  /**
   * The linked model: a sum of modules, such as {@link Modules#all}, with a noise variance per
   * block. It has no mean of its own, so add {@link Terms#rowEffects} or {@link Terms#intercept}
   * for whichever side holds the features.
   */
  public static Model linked(Table linked, List<Term> modules) {
    Model model =
        Model.of(linked).scaling(Scaling.BLOCKS).likelihood(Likelihoods.gaussian(Noise.perBlock()));
    for (Term module : modules) {
      model = model.plus(module);
    }
    return model;
  }

  /**
   * The quasi-posterior of Mai and Alquier's Theorem 1, with delta = 1. With C1 = 8 (sigma^2 + C^2)
   * and C2 = 64 C max(xi, C), it has lambda / n = min(1 / (2 C2), 1 / (2 C1)) and tau^2 = C1 (m +
   * p) / (n m p |X|^2). These constants prove a rate and temper heavily; they are no practical
   * default.
   *
   * @param variance sigma^2, the bound on the noise variance
   * @param tail xi, the constant of the noise's Bernstein moment condition
   * @param bound C, the bound on the entries of X M
   */
  public static Model theoreticalQuasiBayes(
      Table x, Table y, double variance, double tail, double bound) {
    double first = 8 * (Checks.positive("The variance", variance) + bound * bound);
    double second = 64 * bound * Math.max(Checks.positive("The tail constant", tail), bound);
    DMatrixRMaj design = x.toMatrix();
    double tau2 =
        first
            * (x.columns() + y.columns())
            / (Matrices.dot(design, design) * y.observations() * x.columns() * y.columns());
    return Model.of(y)
        .scaling(Scaling.NONE)
        .likelihood(Likelihoods.quasi(0.5 / Math.max(first, second), bound))
        .plus(Terms.regression(COEFFICIENTS, x, Priors.spectralStudent(tau2)));
  }

  private static boolean isSparse(Table y) {
    return y.observations() < SPARSE_SHARE * y.rows() * y.columns();
  }
}
