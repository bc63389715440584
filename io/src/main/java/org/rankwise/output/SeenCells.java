package org.rankwise.output;

import java.util.BitSet;
import org.rankwise.core.problem.Links;
import org.rankwise.core.transposed.TransposedFit;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.Fit;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.model.Model;

/** What a fit's likelihood says of its cells, in the orientation in which the fit is shown. */
public final class SeenCells {
  private final Table responses;
  private final Likelihood likelihood;
  private final boolean transposed;
  private final BitSet ordinal = new BitSet();

  /** Takes a fit, or the transposed view of one. */
  public SeenCells(Fit shown) {
    Model fitted = TransposedFit.beneath(shown).model();
    responses = shown.model().responses();
    likelihood = fitted.likelihood();
    transposed = shown instanceof TransposedFit;
    for (int j = 0; j < fitted.responses().columns(); j++) {
      ordinal.set(j, Links.hasCutpoints(likelihood.ofColumn(j)));
    }
  }

  /** Returns the responses with a hole in place of each censored cell. */
  public Table exact() {
    return withoutLimitsAbove(Double.NEGATIVE_INFINITY);
  }

  /**
   * Returns the table whose holes' fills should keep to its range. A cell below a positive limit is
   * one of those, since a concentration is not negative. One below zero must be, and so is not.
   */
  public Table checked() {
    return withoutLimitsAbove(0);
  }

  /** Returns a fill, or NaN if it needs no check: it is ordinal, or lies above its cell's limit. */
  public double toCheck(int row, int column, double fill) {
    return ordinal.get(transposed ? row : column)
            || (likelihood instanceof CellLikelihood && fill >= responses.get(row, column))
        ? Double.NaN
        : fill;
  }

  private Table withoutLimitsAbove(double floor) {
    if (!(likelihood instanceof CellLikelihood cells)) {
      return responses;
    }
    TableBuilder kept = responses.blank().allowRepeats();
    responses.forEach(
        (i, j, value) -> {
          if (value <= floor
              || (transposed ? cells.isExact(j, i, value) : cells.isExact(i, j, value))) {
            kept.add(i, j, value);
          }
        });
    return kept.build();
  }
}
