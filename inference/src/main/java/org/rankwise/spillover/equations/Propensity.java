package org.rankwise.spillover.equations;

import org.jspecify.annotations.Nullable;

/** The probability D that a unit is complete and that its cluster is treated as it was. */
interface Propensity {
  /** Returns log D for each complete unit. */
  double[] logs();

  /** Returns the influence, through the fitted models, of the sum of sensitivity x log D. */
  double[] influence(double[] sensitivities);

  /**
   * With no tilt, and unless a marginal one is wanted, D is the likelihood of the whole cluster.
   */
  static Propensity of(
      Units units, TreatmentModel treatment, @Nullable Tilt tilt, boolean marginal) {
    if (tilt != null || marginal) {
      return new JointPropensity(units, treatment, tilt);
    }
    double[] ofCluster = treatment.logLikelihoods(treatment.parameters());
    double[] logs = units.spread(i -> ofCluster[i]);
    return new Propensity() {
      @Override
      public double[] logs() {
        return logs;
      }

      @Override
      public double[] influence(double[] sensitivities) {
        return treatment.influenceOfLogLikelihoods(units.sumByCluster(sensitivities));
      }
    };
  }
}
