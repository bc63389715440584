package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.CoefficientPrior;
import org.rankwise.mcmc.gibbs.conditionals.NewtonStep;
import org.rankwise.mcmc.gibbs.conditionals.StepSizes;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.TermState;

/** Moves each row's factors, or each column's coefficients, by a {@link NewtonStep}. */
public abstract sealed class NewtonMargin implements Move {
  private static final int CELLS_PER_TASK = 20_000;

  private final Margin side;
  private final StepSizes angles = NewtonStep.angles();

  /** The move of the rows. */
  public static final class OfRows extends NewtonMargin {
    public OfRows() {
      super(Margin.ROWS);
    }

    @Override
    public boolean applies(GibbsState state) {
      return !state.rowTerms().isEmpty();
    }

    @Override
    public void update(GibbsState state, Rng rng) {
      List<TermState> drawn = state.rowTerms();
      run(state, drawn, drawn.stream().map(TermState::rowPrior).toList(), null, rng);
    }

    @Override
    public String draws() {
      return "the row factors";
    }
  }

  /** The move of the columns. */
  public static final class OfColumns extends NewtonMargin {
    private final boolean augmented;

    /** If the links are augmented, {@link ColumnBlock} follows, and serves the other columns. */
    public OfColumns(boolean augmented) {
      super(Margin.COLUMNS);
      this.augmented = augmented;
    }

    @Override
    boolean moves(GibbsState state, int column) {
      return !augmented || state.problem.links().at(column) != null;
    }

    @Override
    public void update(GibbsState state, Rng rng) {
      List<TermState> drawn =
          state.terms.stream()
              .filter(augmented ? ColumnBlock::draws : TermState::hasFreeColumns)
              .toList();
      run(state, drawn, drawn.stream().map(term -> term.drawRightPrior(rng)).toList(), null, rng);
    }
  }

  /** The move of the columns under {@link GroupCentring}. */
  public static final class OfCentredColumns extends NewtonMargin {
    public OfCentredColumns() {
      super(Margin.COLUMNS);
    }

    @Override
    public boolean applies(GibbsState state) {
      return !GroupCentring.candidates(state).isEmpty();
    }

    @Override
    public void update(GibbsState state, Rng rng) {
      List<TermState> drawn = state.terms.stream().filter(ColumnBlock::draws).toList();
      run(
          state,
          drawn,
          drawn.stream().map(term -> term.drawRightPrior(rng)).toList(),
          GroupCentring.pick(state, rng),
          rng);
      state.effectsChanged();
    }
  }

  private NewtonMargin(Margin side) {
    this.side = side;
  }

  @Override
  public void saveOrRestore(Checkpoint checkpoint) {
    angles.saveOrRestore(checkpoint);
  }

  /** Tells whether a row, or a column, takes a step. */
  boolean moves(GibbsState state, int index) {
    return true;
  }

  /** Moves some terms, each under its prior. */
  void run(
      GibbsState state,
      List<TermState> drawn,
      List<CoefficientPrior> priors,
      @Nullable GroupCentring centring,
      Rng rng) {
    angles.reserve(side.lines(state).count());
    double[] means = state.means();
    CellExpansions expansions = new CellExpansions(state);
    for (int s = 0; s < side.scope(state.terms.get(0)).partition().count(); s++) {
      MarginSet set = new MarginSet(state, side, s, drawn);
      DMatrixRMaj before = set.coefficients(set.free);
      if (before.numCols == 0) {
        continue;
      }
      DMatrixRMaj coefficients = centring == null ? before : before.copy();
      GroupCentring.Centred centred = centring == null ? null : centring.of(set.features(set.free));
      DMatrixRMaj features = centred == null ? set.features(set.free) : centred.within;
      CoefficientPrior prior = set.prior(drawn, priors);
      int tasks = Math.min(set.count, means.length / CELLS_PER_TASK + 1);
      long seed = rng.nextLong();
      Parallel.forEach(
          tasks,
          state.threads,
          task -> {
            Rng own = Rng.stream(seed, task);
            DMatrixRMaj precision = prior.shared().copy();
            NewtonStep step = new NewtonStep(precision, angles, state.warmingUp);
            CoefficientLikelihood ownLikelihood =
                new CoefficientLikelihood(expansions, set.lines, features, means);
            int width = coefficients.numCols;
            for (int n = task; n < set.count; n += tasks) {
              if (!moves(state, set.from + n)) {
                continue;
              }
              double[] values = Arrays.copyOfRange(coefficients.data, n * width, (n + 1) * width);
              prior.writePrecision(n, precision);
              prior.addMean(n, -1, values);
              ownLikelihood.select(set.from + n, values);
              step.run(
                  centred == null
                      ? ownLikelihood
                      : centred.ofResponse(ownLikelihood, values, set.from + n),
                  values,
                  set.from + n,
                  own);
              prior.addMean(n, 1, values);
              System.arraycopy(values, 0, coefficients.data, n * width, width);
            }
          });
      if (centred != null) {
        centred.follow(CommonOps_DDRM.subtract(coefficients, before, null), set.from);
      }
      set.store(coefficients);
    }
    state.meanChanged();
  }
}
