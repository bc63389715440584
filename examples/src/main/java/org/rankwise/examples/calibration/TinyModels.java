package org.rankwise.examples.calibration;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;

/** Models of a few cells, so that thousands can be fitted, on fixed designs. */
final class TinyModels {
  static final int ROWS = 6;
  static final int COLUMNS = 3;

  private TinyModels() {}

  /** Returns a model with no terms on 6 x 3 cells, of which two are missing. */
  static Model blank(Likelihood likelihood) {
    return blank(pattern(ROWS, COLUMNS, (i, j) -> !i.equals(j) || i == 2), likelihood);
  }

  static Model blank(Table pattern, Likelihood likelihood) {
    return Model.of(pattern).scaling(Scaling.NONE).likelihood(likelihood);
  }

  static Table pattern(int rows, int columns, BiPredicate<Integer, Integer> observed) {
    return table(rows, columns, (i, j) -> observed.test(i, j) ? 0 : Double.NaN);
  }

  /** Returns weights that average 1 over the observed cells of each column. */
  static Table weights() {
    double[] byRow = {1, 1, 0.25, 1.75, 0.5, 1.5};
    return table(ROWS, COLUMNS, (i, j) -> byRow[i]);
  }

  static Term intercept() {
    return Terms.intercept(Priors.normal(1));
  }

  /** Returns a regression on predictors that are correlated, and not centred. */
  static Term regression(int predictors, Prior prior) {
    Table x = table(ROWS, predictors, (i, k) -> 0.2 + 0.8 * Math.sin((i + 1) * (k + 1.3) + i * i));
    return Terms.regression(Models.COEFFICIENTS, x, prior);
  }

  static Term latent(Prior prior) {
    return Terms.lowRank(Models.LATENT, prior);
  }

  static Table table(int rows, int columns, BiFunction<Integer, Integer, Double> value) {
    DMatrixRMaj matrix = new DMatrixRMaj(rows, columns);
    Arrays.setAll(matrix.data, at -> value.apply(at / columns, at % columns));
    return Table.of(matrix);
  }
}
