package org.rankwise.recipe;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

/** Models and results for the tests of {@link RobustAndRank}. */
final class Regressions {
  private Regressions() {}

  /** Returns the model with no intercept and no scaling. */
  static Model plain(DMatrixRMaj x, DMatrixRMaj y) {
    return Model.of(Table.of(y))
        .scaling(Scaling.NONE)
        .plus(Terms.regression("B", Table.of(x), Priors.factors()));
  }

  /** Returns the model of the command line. */
  static Model standardised(DMatrixRMaj x, DMatrixRMaj y) {
    return plain(x, y).plus(Terms.intercept()).scaling(Scaling.STANDARDIZE);
  }

  /** Returns the model without terms whose loss is half the squared error. */
  static Model byHand(DMatrixRMaj y) {
    return Model.of(Table.of(y)).likelihood(Likelihoods.gaussian(Noise.known(1)));
  }

  static Recipe exact(Recipe recipe) {
    return recipe.solver(PosteriorMode.solver().tolerance(1e-10));
  }

  static DMatrixRMaj coefficients(Fit fit) {
    return fit.term("B").mean();
  }

  /** Returns the positions, among some names, of those in a table's first column. */
  static List<Integer> listed(Estimate fit, String table, List<String> names) {
    return fit.tables().get(table).lines().stream()
        .map(line -> names.indexOf(line.names().get(0)))
        .sorted()
        .toList();
  }
}
