package org.rankwise.likelihood;

import java.util.List;
import org.rankwise.core.family.Family;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;

/**
 * Tobit censoring: an observation at a limit of its cell says only that the value lies beyond it.
 */
record CensoredLikelihood(Likelihood base, Table lower, Table upper)
    implements CellLikelihood, Family.Limited {
  CensoredLikelihood {
    if (base instanceof CellLikelihood) {
      throw new BadInputException(
          "The likelihood (" + base + ") cannot be censored. Censor its base.");
    }
  }

  @Override
  public Likelihood ofCell(Likelihood own, int row, int column, double observed) {
    return isExact(row, column, observed)
        ? own
        : new BeyondLimit(
            (SymmetricNoise) own, observed <= lower.get(row, column) ? -1 : 1, observed);
  }

  @Override
  public boolean isExact(int row, int column, double observed) {
    return !(observed <= lower.get(row, column) || observed >= upper.get(row, column));
  }

  @Override
  public double recorded(int row, int column, double value) {
    if (value <= lower.get(row, column)) {
      return lower.get(row, column);
    }
    return value >= upper.get(row, column) ? upper.get(row, column) : value;
  }

  @Override
  public void requireSuits(Table responses) {
    for (Table limits : List.of(lower, upper)) {
      if (limits.rows() != responses.rows() || limits.columns() != responses.columns()) {
        throw new BadInputException(
            "The limits are %d x %d but the responses are %d x %d. Give both the same shape, with holes where there is no limit."
                .formatted(limits.rows(), limits.columns(), responses.rows(), responses.columns()));
      }
    }
    List.of(lower, upper)
        .forEach(limits -> limits.forEach((i, j, limit) -> requireUsable(responses, i, j)));
    responses.forEach(
        (i, j, value) -> {
          if (recorded(i, j, value) != value) {
            throw new BadInputException(
                "The value %s in %s lies beyond its limit %s. Record a censored cell as its limit."
                    .formatted(value, place(responses, i, j), recorded(i, j, value)));
          }
        });
  }

  @Override
  public String toString() {
    return "censored " + base;
  }

  private void requireUsable(Table responses, int row, int column) {
    if (!(ofColumn(column) instanceof SymmetricNoise)) {
      throw new BadInputException(
          "There is a limit in %s, but only Gaussian and Student-t noise can be censored, not the likelihood (%s). Choose one of those for that column."
              .formatted(place(responses, row, column), ofColumn(column)));
    }
    if (lower.get(row, column) >= upper.get(row, column)) {
      throw new BadInputException(
          "The lower limit in "
              + place(responses, row, column)
              + " is not below the upper one. Correct them.");
    }
  }

  private static String place(Table responses, int row, int column) {
    return "row '%s', column '%s'"
        .formatted(responses.rowNames().get(row), responses.columnNames().get(column));
  }
}
