package org.rankwise.panel.counterfactual;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.fit.Summary;

/** One method's estimate of what the treated units' outcomes would be without treatment. */
public interface Counterfactual {
  /** Returns the panel that was fitted. */
  Observations data();

  /** Returns the mean untreated outcome over some cells of treated units. */
  double estimate(int[] cells);

  /** Returns the same with a predictive interval, which includes the cells' own noise. */
  Summary untreated(int[] cells, double level);

  /** Returns joint draws of some cells' untreated outcomes, a row each, if the method sampled. */
  default Optional<DMatrixRMaj> draws(int[] cells) {
    return Optional.empty();
  }

  /** Returns the mean of observed less untreated outcomes over some cells. */
  default Summary effect(int[] cells, double level) {
    double observed = Observations.mean(data().outcome(), cells);
    Summary untreated = untreated(cells, level);
    return new Summary(
        observed - untreated.estimate(),
        untreated.sd(),
        observed - untreated.upper(),
        observed - untreated.lower());
  }

  /** Returns the mean of observed less untreated outcomes over all treated cells. */
  default double attEstimate() {
    int[] cells = data().targets().stream().toArray();
    return Observations.mean(data().outcome(), cells) - estimate(cells);
  }

  /** Returns the average effect on the treated. */
  Summary att(double level);

  /** Returns a covariate's coefficient. */
  default Summary slope(int covariate, double level) {
    return Intervals.none(Double.NaN);
  }

  /** Returns all else. */
  MethodFindings findings();
}
