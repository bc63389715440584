package org.rankwise.prior;

import java.util.OptionalInt;
import org.rankwise.core.check.Checks;
import org.rankwise.data.BadInputException;

/**
 * The built-in priors on a term's matrix M, which is m by p: predictors by responses, or the
 * table's own shape. They apply to the data as the model scales them, and a learned scale is
 * half-Cauchy in multiples of the data's spread.
 */
public final class Priors {
  private Priors() {}

  /** Independent N(0, s^2) entries with s learned: a ridge regression. */
  public static Prior normal() {
    return new NormalPrior(Scale.learned());
  }

  /** Independent N(0, sd^2) entries. */
  public static Prior normal(double sd) {
    return new NormalPrior(Scale.fixed(sd));
  }

  /**
   * Independent normal entries with a learned sd for each column of M. The columns' variances are
   * F(3, 3) about a shared half-Cauchy scale, so they borrow strength from each other.
   */
  public static Prior normalByColumn() {
    return new ColumnNormalPrior();
  }

  /** As {@link #spectralStudent(double)}, with tau learned, half-Cauchy. */
  public static Prior spectralStudent() {
    return new SpectralStudentPrior(Scale.learned());
  }

  /** The spectral Student prior, proportional to det(tau2 I + M M')^(-(m + p + 2) / 2). */
  public static Prior spectralStudent(double tau2) {
    return new SpectralStudentPrior(Scale.fixed(Math.sqrt(Checks.positive("tau2", tau2))));
  }

  /**
   * Normal factors with a learned rank: M = A B', where A's entries are N(0, 1 / m), or N(0, 1) in
   * a low-rank term, and column k of B is N(0, s_k^2 I). Each s_k is half-Cauchy about a shared
   * scale that is half-Cauchy too, so surplus columns fade. The engine raises the cap until some
   * have faded.
   */
  public static Prior factors() {
    return new ShrunkFactorPrior(OptionalInt.empty());
  }

  /** As {@link #factors()}, with exactly this many columns, some of which may still fade. */
  public static Prior factors(int rank) {
    return new ShrunkFactorPrior(OptionalInt.of(Checks.atLeast("The rank", 0, rank)));
  }

  /** As {@link #factors()}, with these priors in place of the normal ones on A and on B. */
  public static Prior factors(SidePrior rows, SidePrior columns) {
    return new SidedFactorPrior(OptionalInt.empty(), rows, columns);
  }

  /** As {@link #factors(SidePrior, SidePrior)}, with exactly this many columns. */
  public static Prior factors(int rank, SidePrior rows, SidePrior columns) {
    return new SidedFactorPrior(OptionalInt.of(Checks.atLeast("The rank", 0, rank)), rows, columns);
  }

  /**
   * As {@link #factors()} for sparse ratings, with users in the rows and items in the columns. Each
   * factor of the rows has a learned mean. That of the columns has a learned slope on log(1 + the
   * column's number of observations), since much-rated items differ from rare ones. The squared
   * column scales are F(8, 8) about the shared one. Variational Bayes fits {@link #factors()} in
   * its place.
   */
  public static Prior ratingFactors() {
    return new RatingFactorPrior(OptionalInt.empty());
  }

  /** As {@link #ratingFactors()}, with exactly this many columns. */
  public static Prior ratingFactors(int rank) {
    return new RatingFactorPrior(OptionalInt.of(Checks.atLeast("The rank", 0, rank)));
  }

  /** M = A B' with {@code rank} columns and every entry of both factors N(0, variance). */
  public static Prior fixedFactors(int rank, double variance) {
    return new FixedFactorPrior(
        OptionalInt.of(Checks.atLeast("The rank", 0, rank)),
        Checks.positive("The factor variance", variance));
  }

  /** The penalty lambda times the sum of M's singular values. For the MAP engine only. */
  public static Prior nuclearNorm(double lambda) {
    return new NuclearNormPrior(Checks.positive("lambda", lambda));
  }

  /**
   * The SCAD penalty on each singular value: its slope is lambda up to lambda, and then falls
   * evenly to zero at gamma lambda, with gamma above 2. For the MAP engine only, which finds a
   * local mode: lower lambda gradually along a path.
   */
  public static Prior scad(double lambda, double gamma) {
    if (!(gamma > 2)) {
      throw new BadInputException("SCAD's gamma must be above 2, but is " + gamma + ".");
    }
    return new TaperedPrior(
        "SCAD", Checks.positive("lambda", lambda), 1, Checks.positive("gamma", gamma));
  }

  /** As {@link #scad}, but the minimax concave penalty, whose slope starts to fall at zero. */
  public static Prior mcp(double lambda, double gamma) {
    return new TaperedPrior(
        "MCP", Checks.positive("lambda", lambda), 0, Checks.positive("gamma", gamma));
  }

  /** The constraint that M has at most this rank. For the MAP engine only. */
  public static Prior rankAtMost(int rank) {
    return new RankPrior(Checks.atLeast("The rank", 0, rank));
  }

  /** The penalty lambda times the sum of the lengths of M's rows. For the MAP engine only. */
  public static Prior rowSparse(double lambda) {
    return rowSparse(lambda, Integer.MAX_VALUE);
  }

  /** The same penalty, on the matrices of at most this rank. */
  public static Prior rowSparse(double lambda, int rank) {
    return new GroupLaplacePrior(
        Checks.positive("lambda", lambda), Checks.atLeast("The rank", 0, rank));
  }

  /**
   * As {@link #factors()} for a regression, but predictors that do nothing are shrunk to near zero
   * for all responses at once. For Gibbs only.
   *
   * <p>Row j of A is N(0, psi_j^2 I / m), where log psi_j has a density proportional to cosh^-d.
   * The power d is log-uniform from 1, the horseshoe, to 16. Column k of B is N(0, s_k^2 K^kappa),
   * where kappa is N(1, 1) and K is the covariance of the least-squares residuals, regularised and
   * scaled to determinant 1. K is the identity where those residuals cannot be used, as for counts
   * or under {@code Scaling.NONE}.
   */
  public static Prior sparseFactors() {
    return new SparseFactorPrior(OptionalInt.empty());
  }

  /** As {@link #sparseFactors()}, with exactly this many columns. */
  public static Prior sparseFactors(int rank) {
    return new SparseFactorPrior(OptionalInt.of(Checks.atLeast("The rank", 0, rank)));
  }
}
