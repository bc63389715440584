package org.rankwise.examples.robustrank;

import java.util.List;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Fits;
import org.rankwise.mode.Estimate;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.recipe.Recipe;

/** The papers' model: no intercept, and no scaling. */
final class Plain {
  private Plain() {}

  static Estimate fit(Recipe recipe, Table x, DMatrixRMaj y, long seed) {
    Model model = Fits.regression(x, Table.of(y)).scaling(Scaling.NONE);
    return recipe.seed(seed).threads(1).fit(model);
  }

  /** Returns the positions, among some names, of those in a table's first column. */
  static int[] listed(Estimate fit, String table, List<String> names) {
    return Objects.requireNonNull(fit.tables().get(table)).lines().stream()
        .mapToInt(line -> names.indexOf(line.names().get(0)))
        .toArray();
  }

  static double percent(boolean holds) {
    return holds ? 100 : 0;
  }
}
