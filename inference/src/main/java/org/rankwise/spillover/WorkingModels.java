package org.rankwise.spillover;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rankwise.mode.Listing;
import org.rankwise.spillover.equations.Linearised;
import org.rankwise.spillover.equations.OutcomeModel;
import org.rankwise.spillover.equations.PolicyMeans;
import org.rankwise.spillover.equations.Tilt;
import org.rankwise.spillover.equations.TreatmentModel;
import org.rankwise.spillover.equations.Units;

/**
 * The fitted models of one data set or resample. There is a tilt if any confounder is missing.
 *
 * @param marginal whether a unit's weight ignores the confounders of the other members
 */
record WorkingModels(
    Units units,
    List<TreatmentModel> treatments,
    List<OutcomeModel> outcomes,
    @Nullable Tilt tilt,
    boolean marginal) {

  boolean converged() {
    return treatments.stream().allMatch(TreatmentModel::converged)
        && (tilt == null || tilt.converged());
  }

  PolicyMeans means() {
    return new PolicyMeans(units, treatments, outcomes, tilt, marginal);
  }

  /** Returns every model's coefficients, with their sandwich errors. */
  Listing coefficients(List<String> confounders) {
    List<Listing.Line> lines = new ArrayList<>();
    for (int k = 0; k < treatments.size(); k++) {
      list(numbered("treatment", k, treatments.size()), treatments.get(k).coefficients(), lines);
    }
    for (int k = 0; k < outcomes.size(); k++) {
      list(numbered("outcome", k, outcomes.size()), outcomes.get(k).coefficients(), lines);
    }
    if (tilt != null) {
      list("missingness", tilt.coefficients(confounders), lines);
    }
    return new Listing(List.of("model", "term", "estimate", "sd"), lines);
  }

  private static String numbered(String kind, int index, int count) {
    return count == 1 ? kind : kind + " " + (index + 1);
  }

  private static void list(String model, Map<String, Linearised> terms, List<Listing.Line> lines) {
    terms.forEach(
        (term, value) ->
            lines.add(new Listing.Line(List.of(model, term), List.of(value.value(), value.sd()))));
  }
}
