package org.rankwise.mcmc.gibbs;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.CompressedCells;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;

/** Moves each row's factors, or each column's coefficients, by a {@link NewtonStep}. */
abstract sealed class NewtonMargin implements Move {
  private static final int CELLS_PER_TASK = 20_000;

  private final Margin side;
  private final StepSizes angles = NewtonStep.angles();

  /** The move of the rows. */
  static final class OfRows extends NewtonMargin {
    OfRows() {
      super(Margin.ROWS);
    }

    @Override
    public void update(GibbsState state, Rng rng) {
      Map<TermState, DMatrixRMaj> priors = new LinkedHashMap<>();
      for (TermState term : state.rowTerms()) {
        priors.put(
            term,
            Matrices.scaled(Matrices.identity(term.width()), 1 / term.rowVariance().orElseThrow()));
      }
      run(state, priors, rng);
    }
  }

  /** The move of the columns. */
  static final class OfColumns extends NewtonMargin {
    private final Predicate<TermState> drawn;

    OfColumns(Predicate<TermState> drawn) {
      super(Margin.COLUMNS);
      this.drawn = drawn;
    }

    @Override
    public void update(GibbsState state, Rng rng) {
      Map<TermState, DMatrixRMaj> priors = new LinkedHashMap<>();
      state.terms.stream()
          .filter(drawn)
          .forEach(term -> priors.put(term, term.drawRightPrecision(rng)));
      run(state, priors, rng);
    }
  }

  private NewtonMargin(Margin side) {
    this.side = side;
  }

  @Override
  public void saveOrRestore(Checkpoint checkpoint) {
    angles.saveOrRestore(checkpoint);
  }

  /** Moves the terms that have a prior precision here. */
  void run(GibbsState state, Map<TermState, DMatrixRMaj> priors, Rng rng) {
    angles.reserve(side.lines(state).count());
    double[] means = state.means();
    CellExpansions expansions = new CellExpansions(state);
    for (int s = 0; s < side.scope(state.terms.get(0)).partition().count(); s++) {
      MarginSet set = new MarginSet(state, side, s, List.copyOf(priors.keySet()));
      DMatrixRMaj coefficients = set.coefficients(set.free);
      if (coefficients.numCols == 0) {
        continue;
      }
      DMatrixRMaj features = set.features(set.free);
      DMatrixRMaj prior =
          Matrices.blockDiagonal(
              set.free.stream().map(term -> Objects.requireNonNull(priors.get(term))).toList());
      int tasks = Math.min(set.count, means.length / CELLS_PER_TASK + 1);
      long seed = rng.nextLong();
      Parallel.forEach(
          tasks,
          state.threads,
          task -> {
            Rng own = Rng.stream(seed, task);
            NewtonStep step = new NewtonStep(prior, angles, state.warmingUp);
            Line line = new Line(expansions, set.lines, features, means);
            int width = coefficients.numCols;
            for (int n = task; n < set.count; n += tasks) {
              double[] values = Arrays.copyOfRange(coefficients.data, n * width, (n + 1) * width);
              line.select(set.from + n, values);
              step.run(line, values, set.from + n, own);
              System.arraycopy(values, 0, coefficients.data, n * width, width);
            }
          });
      set.store(coefficients);
    }
    state.meanChanged();
  }

  /** The log likelihood of one line's coefficients. */
  private static final class Line implements NewtonStep.Target {
    private final CellExpansions expansions;
    private final CompressedCells lines;
    private final DMatrixRMaj features;
    private final double[] means;
    private final double[] expansion = new double[3];
    private final double[] start;
    private final double[] change;
    private final DMatrixRMaj whitened = new DMatrixRMaj(0, 0);
    private int first;

    Line(CellExpansions expansions, CompressedCells lines, DMatrixRMaj features, double[] means) {
      this.expansions = expansions;
      this.lines = lines;
      this.features = features;
      this.means = means;
      start = new double[features.numCols];
      change = new double[features.numCols];
    }

    void select(int line, double[] coefficients) {
      first = lines.start()[line];
      whitened.reshape(lines.size(line), start.length);
      System.arraycopy(coefficients, 0, start, 0, start.length);
    }

    @Override
    public double expand(double[] coefficients, double[] gradient, double[] curvature) {
      int width = start.length;
      Arrays.setAll(change, k -> coefficients[k] - start[k]);
      Arrays.fill(gradient, 0);
      double[] all = features.data;
      double[] target = whitened.data;
      double sum = 0;
      for (int n = 0; n < whitened.numRows; n++) {
        int cell = lines.cell(first + n);
        int from = lines.other()[first + n] * width;
        expansions.expand(cell, means[cell] + Matrices.dot(all, from, change, 0, width), expansion);
        sum += expansion[0];
        double slope = expansion[1];
        double root = Math.sqrt(expansion[2]);
        for (int k = 0; k < width; k++) {
          gradient[k] += slope * all[from + k];
          target[n * width + k] = root * all[from + k];
        }
      }
      GramSums.add(whitened, 1, curvature);
      return sum;
    }
  }
}
