package org.rankwise.recipe.support;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.Outcome;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Prior;

/** Takes regression data in working units to the MAP engine, and its estimates back. */
public final class DeclaredRegression {
  private static final String COEFFICIENTS = "coefficients";

  private DeclaredRegression() {}

  /** Returns the model whose loss is half the squared error. Its terms are yet to be added. */
  public static Model of(DMatrixRMaj y) {
    return Model.of(Table.of(y))
        .likelihood(Likelihoods.gaussian(Noise.known(1)))
        .scaling(Scaling.NONE);
  }

  /** Returns the regression term, to be added last. */
  public static Term regression(DMatrixRMaj x, Prior prior) {
    return Terms.regression(COEFFICIENTS, Table.of(x), prior);
  }

  /** Wraps a matrix for each term as a start for the engine. */
  public static Fit start(Model model, List<Factors> matrices) {
    List<Draw> draw = List.of(new Draw(matrices, new double[model.responses().columns()]));
    return new DrawFit(model, new Outcome("start", false, 0, List.of()), draw, draw);
  }

  /** Returns the factored coefficients of the last term, with the record of their convergence. */
  public static Solution solution(Estimate fit) {
    List<Factors> terms = DrawFit.of(fit).fullDraws().get(0).terms();
    Factors last = terms.get(terms.size() - 1);
    return new Solution(
        last.features(null), last.right(), fit.iterations(), fit.stationarity(), fit.converged());
  }
}
