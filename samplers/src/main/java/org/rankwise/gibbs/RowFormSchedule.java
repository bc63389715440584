package org.rankwise.gibbs;

import java.util.Arrays;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.random.Rng;
import org.rankwise.tape.Tape;

/**
 * Runs a row-form block only as often as it pays. The column form alone mixes in about as many
 * sweeps as the prior's precision is a multiple of the data's, and the row form costs more than a
 * sweep. That ratio is measured during warm-up and then left alone.
 */
final class RowFormSchedule implements Move {
  private static final int MEASURE_EVERY = 50;
  private static final int RAREST = 25;

  /** The period when prior and data are equally precise. */
  private static final double SWEEPS_AT_PARITY = 5;

  private final Move rowForm;
  private final int index;
  private int sweeps;
  private int period = 1;

  /** Schedules the row form of term number {@code index}. */
  RowFormSchedule(Move rowForm, int index) {
    this.rowForm = rowForm;
    this.index = index;
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    MatrixState term = (MatrixState) state.terms.get(index);
    // A learned scale needs the row form, which integrates the matrix out.
    if (++sweeps % MEASURE_EVERY == 0 && state.warmingUp && !term.prior.scale().isLearned()) {
      double prior =
          CommonOps_DDRM.trace(term.drawUnitPrecision(term.right, rng))
              * Math.exp(-2 * term.logScale);
      double data =
          Arrays.stream(term.term.design().spectrum().squares()).sum()
              * state.cells.observedShare()
              * Arrays.stream(state.precisions()).min().orElseThrow();
      period = (int) Math.max(1, Math.min(RAREST, SWEEPS_AT_PARITY * data / prior));
    }
    if (sweeps % period == 0) {
      rowForm.update(state, rng);
    }
  }

  @Override
  public void exchange(Tape tape) {
    sweeps = tape.count(sweeps);
    period = tape.count(period);
  }
}
