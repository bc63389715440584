package org.rankwise.model;

import java.util.List;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;

/** Refuses a design or an offset that does not suit its table, naming the place. */
final class DesignChecks {
  private DesignChecks() {}

  /** Takes the ids of the design's side, which is "rows" or "columns". */
  static void require(String term, Design design, List<String> ids, String side) {
    if (design.isIdentity() || design.isOnes()) {
      return;
    }
    if (design instanceof Design.Grouping grouping) {
      requireCount("labels", term, grouping.labels(ids).size(), ids.size(), side);
    } else {
      Table values = ((Design.Covariates) design).values(ids);
      requireCount("covariates", term, values.rows(), ids.size(), side);
      requireComplete(values, "Covariate");
    }
  }

  static void requireCount(String what, String term, int given, int needed, String side) {
    if (given != needed) {
      throw new BadInputException(
          "The %s of '%s' have %d rows but the responses have %d%s. Give both the same %s."
              .formatted(what, term, given, needed, side.equals("rows") ? "" : " " + side, side));
    }
  }

  static void requireComplete(Table values, String what) {
    for (int i = 0; i < values.rows(); i++) {
      for (int k = 0; k < values.columns(); k++) {
        if (Double.isNaN(values.get(i, k))) {
          throw new BadInputException(
              "%s '%s' is missing in row '%s'. Only responses may be missing: fill it in, or drop the row."
                  .formatted(what, values.columnNames().get(k), values.rowNames().get(i)));
        }
      }
    }
  }

  static void requireOffset(Term offset, Table responses) {
    Table known = offset.knownMatrix().orElseThrow();
    if (known.rows() != responses.rows()
        || (known.columns() != 1 && known.columns() != responses.columns())) {
      throw new BadInputException(
          "The offset is %d x %d but the responses are %d x %d. Give one value a row, or a table of their shape."
              .formatted(known.rows(), known.columns(), responses.rows(), responses.columns()));
    }
    if (offset.prior().isPresent() || !offset.actsEverywhere()) {
      throw new BadInputException(
          "An offset is known in every cell, so it takes no prior and no sets. Give it zeros where it does not apply.");
    }
  }
}
