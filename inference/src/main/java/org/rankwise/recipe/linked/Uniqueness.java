package org.rankwise.recipe.linked;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Scope;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.fit.Components;
import org.rankwise.fit.Fit;
import org.rankwise.model.Term;

/**
 * Conditions 2 and 3 of Lock's Theorem 8: within each row set the scores of all modules that act on
 * it are linearly independent, and likewise the loadings within each column set.
 */
final class Uniqueness {
  /** Unit vectors with a combination shorter than this are dependent, to a fit's accuracy. */
  private static final double DEPENDENT = 1e-5;

  private Uniqueness() {}

  /** Names the sets in which a fit of modules alone fails the conditions. */
  static List<String> warnings(Fit fit) {
    Table y = fit.model().responses();
    Map<Term, Components> modules = new LinkedHashMap<>();
    fit.model().terms().forEach(term -> modules.put(term, fit.components(term.name())));
    List<String> warnings = new ArrayList<>();
    for (boolean rows : new boolean[] {true, false}) {
      Partition sets = rows ? y.rowSets() : y.columnSets();
      for (int set = 0; set < sets.count(); set++) {
        List<DMatrixRMaj> vectors = new ArrayList<>();
        for (Map.Entry<Term, Components> module : modules.entrySet()) {
          Components own = module.getValue();
          Scope scope =
              rows ? Scope.ofRows(module.getKey(), y) : Scope.ofColumns(module.getKey(), y);
          if (scope.has(set) && own.values().length > 0) {
            vectors.add(
                Matrices.rows(rows ? own.scores() : own.loadings(), sets.from(set), sets.to(set)));
          }
        }
        // A module that is alone in a set has nothing there to be confused with.
        if (vectors.size() > 1 && !independent(Matrices.beside(sets.size(set), vectors))) {
          warnings.add(
              "The modules' "
                  + (rows ? "scores in row set '" : "loadings in column set '")
                  + sets.names().get(set)
                  + "' are linearly dependent, so the split into modules may not be unique. Their sum is not affected.");
        }
      }
    }
    return warnings;
  }

  private static boolean independent(DMatrixRMaj vectors) {
    return vectors.numCols <= vectors.numRows
        && Dense.svd(vectors).values()[vectors.numCols - 1] > DEPENDENT;
  }
}
