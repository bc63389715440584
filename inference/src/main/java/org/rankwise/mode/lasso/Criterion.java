package org.rankwise.mode.lasso;

/** Information criteria for N observed cells. The caller counts the degrees of freedom. */
public enum Criterion {
  /** N log(RSS / N) + 2 df. */
  AIC,
  /** N log(RSS / N) + log(N) df. */
  BIC,
  /** N log(RSS / N) + log(log(N)) log(p q) df. */
  GIC,
  /** N log(RSS / N) + 2 log(p q) df. */
  BICP,
  /** N RSS / (N - df)^2. */
  GCV,
  /** RSS / (N - 2 df). */
  PIC;

  /** Scores a fit of {@code coefficients} = p q unknowns; infinite where no freedom is left. */
  public double score(double rss, double df, double cells, double coefficients) {
    double misfit = cells * Math.log(Math.max(rss / cells, Double.MIN_NORMAL));
    return switch (this) {
      case AIC -> misfit + 2 * df;
      case BIC -> misfit + Math.log(cells) * df;
      case GIC -> misfit + Math.log(Math.log(cells)) * Math.log(coefficients) * df;
      case BICP -> misfit + 2 * Math.log(coefficients) * df;
      case GCV -> df < cells ? cells * rss / Math.pow(cells - df, 2) : Double.POSITIVE_INFINITY;
      case PIC -> 2 * df < cells ? rss / (cells - 2 * df) : Double.POSITIVE_INFINITY;
    };
  }

  /** Returns the number of free parameters in a matrix of this shape and rank. */
  public static double lowRankFreedom(int rows, int columns, int rank) {
    return (double) rank * (rows + columns - rank);
  }
}
