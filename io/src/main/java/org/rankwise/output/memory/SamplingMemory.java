package org.rankwise.output.memory;

import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Table;
import org.rankwise.likelihood.ParametricLikelihood;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Parameter;

/** Estimates what sampling a model takes. It errs low, so that no job that fits is refused. */
public final class SamplingMemory {
  private static final double BYTES_PER_CELL = 44;

  /** A chain on a well-filled table keeps a residual for each cell. */
  private static final double BYTES_PER_DENSE_CELL_AND_CHAIN = 8;

  private static final double DENSE_SHARE = 0.15;

  // The samplers' budgets, in values: monitored quantities, then draws without and with row
  // factors.
  private static final double MONITORED = 12e6;
  private static final double LIGHT = 6e6;
  private static final double FULL = 16e6;
  private static final double LEAST_DRAWS_KEPT = 16;

  /** Stands for a rank that is not known until the run has learned it. */
  private static final int MODEST_RANK = 4;

  private SamplingMemory() {}

  /** Returns the bytes needed by {@code chains} chains of at least {@code draws} draws each. */
  public static double bytes(Model model, int chains, int draws) {
    Table y = model.responses();
    double design = 0;
    double monitored = y.columns();
    double light = y.columns();
    double rowFactors = 0;
    for (Term term : model.terms()) {
      int predictors = term.predictors().map(Table::columns).orElse(0);
      design += (double) y.rows() * predictors;
      monitored += (double) predictors * y.columns();
      boolean lowRank = TermShape.hasRowFactors(term) && TermShape.hasLoadings(term);
      int groups = TermShape.hasGroups(term) ? TermShape.rowNames(term, y).size() : 0;
      int side = lowRank ? y.rows() : predictors + groups;
      int rank = Math.min(MODEST_RANK, Math.min(side, y.columns()));
      boolean factorised = term.prior().filter(FactorPrior.class::isInstance).isPresent();
      light +=
          groups > 0 && !factorised
              ? (double) groups * TermShape.freeSize(term, y)[1]
              : (double) rank * (predictors + groups + y.columns());
      rowFactors += lowRank ? (double) rank * y.rows() : 0;
    }
    for (int j = 0; j < y.columns(); j++) {
      if (model.likelihood().ofColumn(j) instanceof ParametricLikelihood own) {
        int learned = own.parameters().stream().mapToInt(Parameter::size).sum();
        monitored += learned;
        light += learned;
      }
    }
    double total = (double) chains * draws;
    double values =
        // The predictors are held as read, in working units and in their principal axes.
        3 * design
            + model.offset().map(Table::observations).orElse(0)
            + Math.min(total * monitored, MONITORED)
            + kept(light, total, LIGHT)
            + kept(light + rowFactors, total, FULL)
            // Each chain has its state and at least two draws.
            + 3.0 * chains * (light + rowFactors);
    boolean dense = y.observations() >= DENSE_SHARE * y.rows() * y.columns();
    return Double.BYTES * values
        + (BYTES_PER_CELL + (dense ? BYTES_PER_DENSE_CELL_AND_CHAIN * chains : 0))
            * y.observations();
  }

  private static double kept(double size, double draws, double budget) {
    return Math.min(draws * size, Math.max(budget, LEAST_DRAWS_KEPT * size));
  }
}
