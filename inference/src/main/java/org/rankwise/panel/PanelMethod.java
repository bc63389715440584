package org.rankwise.panel;

import java.util.Locale;
import java.util.Map;
import org.rankwise.data.Table;
import org.rankwise.panel.bayes.PanelSampler;
import org.rankwise.panel.counterfactual.Counterfactual;
import org.rankwise.panel.counterfactual.EstimatorOptions;
import org.rankwise.panel.counterfactual.JointDebiasing;
import org.rankwise.panel.counterfactual.Observations;
import org.rankwise.panel.counterfactual.PenalisedCompletion;
import org.rankwise.panel.counterfactual.Penalty;
import org.rankwise.panel.counterfactual.SyntheticControl;
import org.rankwise.panel.counterfactual.TwoArms;
import org.rankwise.panel.counterfactual.TwoStepCompletion;

/** The ways to estimate a counterfactual, by the names that users type. */
enum PanelMethod {
  GIBBS,
  DID,
  NUCLEAR,
  SCAD,
  MCP,
  FARIAS,
  TWO_STEP,
  DEBIASED,
  SYNTHETIC_CONTROL;

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  Counterfactual fit(Observations data, Map<String, Table> covariates, EstimatorOptions options) {
    return switch (this) {
      case GIBBS -> PanelSampler.fit(data, options);
      case DID -> PenalisedCompletion.fit(data, Penalty.NONE, options);
      case NUCLEAR -> PenalisedCompletion.fit(data, Penalty.NUCLEAR, options);
      case SCAD -> PenalisedCompletion.fit(data, Penalty.SCAD, options);
      case MCP -> PenalisedCompletion.fit(data, Penalty.MCP, options);
      case FARIAS -> JointDebiasing.fit(data, options);
      case TWO_STEP -> TwoStepCompletion.fit(data, covariates, options);
      case DEBIASED -> new TwoArms(data, options);
      case SYNTHETIC_CONTROL -> SyntheticControl.fit(data);
    };
  }
}
