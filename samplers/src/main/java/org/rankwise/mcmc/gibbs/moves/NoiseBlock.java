package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.NoisePrior;
import org.rankwise.core.problem.SufficientStatistics;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.ScaleDraws;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.kernel.Slice;

/**
 * Draws the noise variances given the augmented cells, and then their centre. The variances of
 * columns with a link are left to {@link DispersionBlock}.
 */
public final class NoiseBlock implements Move {
  private static final int CELLS_PER_TASK = 200_000;

  private final Optional<SufficientStatistics> statistics;

  public NoiseBlock(Optional<SufficientStatistics> statistics) {
    this.statistics = statistics;
  }

  @Override
  public boolean applies(GibbsState state) {
    return state.problem.noise().groups() > 0;
  }

  @Override
  public String draws() {
    return "the noise";
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    NoisePrior prior = state.problem.noise();

    // One more bin takes the cells whose variance is not drawn here.
    double[] squares = new double[prior.groups() + 1];
    double[] counts = new double[prior.groups() + 1];
    int[] bins = bins(state);
    if (state.heldSquares().isPresent()) {
      squares[0] = state.heldSquares().getAsDouble();
      counts[0] = state.cells.count();
    } else if (state.problem.links().count() < state.cells.columns()) {
      addResiduals(state, bins, squares, counts);
    }
    for (int group : Arrays.stream(bins).filter(bin -> bin < prior.groups()).distinct().toArray()) {

      state.logSd[group] =
          ScaleDraws.given(
              counts[group],
              squares[group],
              u -> prior.logDensity(group, u, state.logCentre),
              state.logSd[group],
              rng);
    }
    drawCentre(state, rng);
  }

  static void drawCentre(GibbsState state, Rng rng) {
    NoisePrior prior = state.problem.noise();
    if (prior.groups() > 0) {
      state.logCentre =
          Slice.step(
              u -> prior.centreLogDensity(state.logSd, u),
              state.logCentre,
              1.5 / Math.sqrt(prior.groups()),
              rng);
    }
  }

  private static int[] bins(GibbsState state) {
    NoisePrior prior = state.problem.noise();
    int columns = state.cells.columns();
    return IntStream.range(0, state.rowSets().count() * columns)
        .map(
            varianceIndex ->
                prior.group(varianceIndex) < 0
                        || state.problem.links().at(varianceIndex % columns) != null
                    ? prior.groups()
                    : prior.group(varianceIndex))
        .toArray();
  }

  private void addResiduals(GibbsState state, int[] bins, double[] squares, double[] counts) {
    NoisePrior prior = state.problem.noise();
    if (statistics.isPresent()) {
      DMatrixRMaj coefficients = state.rightOf(state.terms);
      double[] score = new double[coefficients.numCols];
      for (int j = 0; j < coefficients.numRows; j++) {
        squares[prior.group(j)] += statistics.get().score(j, coefficients, score);
        counts[prior.group(j)] += state.cells.byColumn().size(j);
      }
      return;
    }
    if (!state.cells.isDense()) {
      addSparseResiduals(state, bins, squares, counts);
      return;
    }
    boolean oneBin = Arrays.stream(bins).allMatch(bin -> bin == 0);
    double[] residual = state.residual();
    for (int cell = 0; cell < residual.length; cell++) {
      int group = oneBin ? 0 : bins[state.cells.varianceIndex(cell)];
      squares[group] += state.weight(cell) * residual[cell] * residual[cell];
      counts[group] += state.problem.weight(cell);
    }
  }

  /** Sums in parallel runs of cells, and stores no residual: one per cell and chain is too many. */
  private static void addSparseResiduals(
      GibbsState state, int[] bins, double[] squares, double[] counts) {
    Cells cells = state.cells;
    boolean oneBin = Arrays.stream(bins).allMatch(bin -> bin == 0);
    DMatrixRMaj left = state.featuresOf(state.terms);
    DMatrixRMaj right = state.rightOf(state.terms);
    int rank = left.numCols;
    List<double[]> parts =
        Parallel.map(
            cells.count() / CELLS_PER_TASK + 1,
            state.threads,
            task -> {
              double[] sums = new double[2 * squares.length];
              int end = (int) Math.min(cells.count(), (task + 1L) * CELLS_PER_TASK);
              for (int cell = task * CELLS_PER_TASK; cell < end; cell++) {
                double residual =
                    cells.values()[cell]
                        - Matrices.dot(
                            left.data,
                            cells.row(cell) * rank,
                            right.data,
                            cells.column(cell) * rank,
                            rank);
                int group = oneBin ? 0 : bins[cells.varianceIndex(cell)];
                sums[2 * group] += state.weight(cell) * residual * residual;
                sums[2 * group + 1] += state.problem.weight(cell);
              }
              return sums;
            });
    for (double[] sums : parts) {
      for (int group = 0; group < squares.length; group++) {
        squares[group] += sums[2 * group];
        counts[group] += sums[2 * group + 1];
      }
    }
  }
}
