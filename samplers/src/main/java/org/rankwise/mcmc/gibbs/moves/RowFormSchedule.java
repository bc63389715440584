package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.MatrixState;

/**
 * Chooses between the column form and the row forms of a model on sufficient statistics. The column
 * form alone mixes in about as many sweeps as the prior's precision is a multiple of the data's.
 * That ratio is measured during warm-up and then left alone. A sweep runs one form, since a second
 * over-relaxation would undo the first.
 */
public final class RowFormSchedule implements Move {
  private static final int MEASURE_EVERY = 10;
  private static final int COMMONEST = 2;
  private static final int RAREST = 50;

  /** The period of the row forms when prior and data are equally precise. */
  private static final double SWEEPS_AT_PARITY = 5;

  private final Move columnForm;
  private final List<CachedRowForm> rowForms;
  private int sweeps;
  private int period = RAREST;

  public RowFormSchedule(Move columnForm, List<CachedRowForm> rowForms) {
    this.columnForm = columnForm;
    this.rowForms = rowForms;
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    if (++sweeps % MEASURE_EVERY == 0 && state.warmingUp) {
      double ratio = Double.POSITIVE_INFINITY;
      for (CachedRowForm rowForm : rowForms) {
        MatrixState term = (MatrixState) state.terms.get(rowForm.index());
        if (!term.prior.scale().isLearned()) {
          ratio = Math.min(ratio, dataOverPrior(state, term, rng));
        }
      }
      period = (int) Math.max(COMMONEST, Math.min(RAREST, SWEEPS_AT_PARITY * ratio));
    }
    // A learned scale needs every row form, which integrates the matrix out and is not relaxed.
    boolean replaced = false;
    for (CachedRowForm rowForm : rowForms) {
      boolean learned = ((MatrixState) state.terms.get(rowForm.index())).prior.scale().isLearned();
      if (learned || sweeps % period == 0) {
        rowForm.update(state, rng);
        replaced |= !learned;
      }
    }
    if (!replaced) {
      columnForm.update(state, rng);
    }
  }

  /** Returns the moves that this one chooses among. */
  public List<Move> forms() {
    return Stream.<Move>concat(Stream.of(columnForm), rowForms.stream()).toList();
  }

  private static double dataOverPrior(GibbsState state, MatrixState term, Rng rng) {
    double prior =
        CommonOps_DDRM.trace(term.drawUnitPrecision(term.right, rng))
            * Math.exp(-2 * term.logScale);
    return Arrays.stream(term.term.design().spectrum().squares()).sum()
        * state.cells.observedShare()
        * Arrays.stream(state.precisions()).min().orElseThrow()
        / prior;
  }

  @Override
  public void saveOrRestore(Checkpoint checkpoint) {
    sweeps = checkpoint.count(sweeps);
    period = checkpoint.count(period);
  }
}
