package org.rankwise.mcmc.gibbs;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.Links;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.likelihood.LogisticLikelihood;
import org.rankwise.prior.FactorPrior;

/**
 * Makes the cells of a {@link LogisticLikelihood} Gaussian. Given omega ~ PG(w b, s), a cell of
 * weight w is an observation w (y - b / 2) / omega of s, with precision omega. Every move that
 * changes a dispersion, or ignores omega, must be followed by this one.
 */
final class PolyaGammaBlock implements Move {
  private static final int CELLS_PER_TASK = 50_000;

  /** Beyond this average b, omega overstates the information by so much that chains crawl. */
  private static final double MOST_EXPONENT = 8;

  /** Tells whether every link has the augmentation, and it either pays or is the only way. */
  static boolean suits(Problem problem) {
    List<Likelihood> linked =
        Links.members(problem.likelihood()).stream()
            .filter(LinkLikelihood.class::isInstance)
            .toList();
    if (!linked.stream().allMatch(LogisticLikelihood.class::isInstance)) {
      return false;
    }
    if (problem.terms().stream()
        .anyMatch(
            term ->
                term.prior() instanceof FactorPrior factors && factors.rowScales().isPresent())) {
      return true;
    }
    // A learned dispersion may fall until b is vast.
    if (linked.stream().anyMatch(own -> own.noise().knownVariance().isEmpty())) {
      return false;
    }
    Cells cells = problem.cells();
    return IntStream.range(0, cells.count())
            .mapToDouble(
                cell ->
                    problem.links().at(cells.column(cell)) instanceof LogisticLikelihood own
                        ? own.exponent(
                            cells.values()[cell], own.noise().knownVariance().orElseThrow())
                        : 0)
            .sum()
        <= MOST_EXPONENT * cells.count();
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    Problem problem = state.problem;
    Cells cells = problem.cells();
    double[] weights = Objects.requireNonNull(state.weights);
    double[] variances = state.variances();
    double[] means = state.means();
    double[] values = cells.values().clone();
    @Nullable LogisticLikelihood[] byColumn = new LogisticLikelihood[cells.columns()];
    for (int j = 0; j < byColumn.length; j++) {
      byColumn[j] = (LogisticLikelihood) problem.links().at(j);
    }
    long seed = rng.nextLong();
    Parallel.forEach(
        values.length / CELLS_PER_TASK + 1,
        state.threads,
        task -> {
          Rng own = Rng.stream(seed, task);
          int end = (int) Math.min(values.length, (task + 1L) * CELLS_PER_TASK);
          for (int cell = task * CELLS_PER_TASK; cell < end; cell++) {
            LogisticLikelihood likelihood = byColumn[cells.column(cell)];
            if (likelihood != null) {
              double variance = variances[cells.varianceIndex(cell)];
              double shift =
                  likelihood.shift(variance) + problem.links().offset(cells.column(cell));
              double exponent = likelihood.exponent(values[cell], variance);
              double omega =
                  PolyaGamma.draw(problem.weight(cell) * exponent, means[cell] + shift, own);
              values[cell] = problem.weight(cell) * (values[cell] - exponent / 2) / omega - shift;
              weights[cell] = omega * variance;
            }
          }
        });
    state.cells = cells.withValues(values);
    state.meanChanged();
  }
}
