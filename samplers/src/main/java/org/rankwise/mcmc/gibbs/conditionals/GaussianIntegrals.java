package org.rankwise.mcmc.gibbs.conditionals;

/** The log of a product of integrals of exp(h x - a x^2 / 2) against x ~ N(0, v). */
public final class GaussianIntegrals {
  private double exponent;
  // Determinant factors are multiplied up, and a logarithm is taken only before overflow.
  private double product = 1;

  /** Includes one integral: (1 + a v)^(-1/2) exp(h^2 v / (2 (1 + a v))). */
  public void add(double variance, double curvature, double linear) {
    double inflation = 1 + variance * curvature;
    addTerm(linear * linear * variance / inflation, inflation);
  }

  /** Includes the factor inflation^(-1/2) exp(square / 2). */
  void addTerm(double square, double inflation) {
    exponent += square;
    product *= inflation;
    if (product > 1e150) {
      exponent -= Math.log(product);
      product = 1;
    }
  }

  public double value() {
    return 0.5 * (exponent - Math.log(product));
  }
}
