package org.rankwise.spillover.equations;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Matrices;

/**
 * The regression estimator: the outcome model's mean under a policy, averaged within and then
 * across clusters. An incomplete unit has the tilted mean of its own arm's complete units.
 */
final class Standardisation {
  private final Units units;
  private final OutcomeModel model;
  private final List<double[]> confounderParts;

  /** For each term, the mean of its confounder part among each arm's incomplete units. */
  private final List<List<Linearised>> fillings = new ArrayList<>();

  Standardisation(Units units, OutcomeModel model, @Nullable Tilt tilt) {
    this.units = units;
    this.model = model;
    confounderParts =
        model.regressors.kept.stream().map(term -> term.confounderPart(units)).toList();
    if (tilt == null) {
      Linearised unused = new Linearised(0, new double[units.sources()]);
      confounderParts.forEach(part -> fillings.add(List.of(unused, unused)));
      return;
    }
    DMatrixRMaj influence = tilt.influence();
    for (double[] part : confounderParts) {
      fillings.add(
          List.of(
              tilt.meanAmongIncomplete(0, part, influence),
              tilt.meanAmongIncomplete(1, part, influence)));
    }
  }

  Linearised mean(Policy policy, OwnTreatment own) {
    double[] means = new double[model.coefficients.length];
    double[] influence = new double[units.sources()];
    means[0] = 1;
    for (int k = 0; k < confounderParts.size(); k++) {
      Linearised mean = termMean(k, policy, own);
      Standardised scale = model.regressors.column(k);
      means[k + 1] = (mean.value() - scale.mean()) / scale.sd();
      Vectors.add(model.coefficients[k + 1] / scale.sd(), mean.influence(), influence);
    }
    Vectors.add(1, Matrices.timesVector(model.influence, means), influence);
    return new Linearised(Matrices.dot(means, model.coefficients), influence);
  }

  private Linearised termMean(int k, Policy policy, OwnTreatment own) {
    Feature term = model.regressors.kept.get(k);
    double[] part = confounderParts.get(k);
    int clusters = units.clusters();
    double[] influence = new double[units.sources()];
    double[] filled = new double[2];
    double total = 0;
    for (int i = 0; i < clusters; i++) {
      double weight = 1.0 / clusters / units.size(i);
      for (int j = units.start()[i]; j < units.start()[i + 1]; j++) {
        double factor = term.involvesTreatment() ? weight * policy.mean(term, i, j, own) : weight;
        if (units.complete()[j]) {
          influence[i] += factor * part[j];
        } else {
          influence[i] += factor * fillings.get(k).get(units.treated()[j]).value();
          filled[units.treated()[j]] += factor;
        }
      }
      total += influence[i];
    }
    for (int i = 0; i < clusters; i++) {
      influence[i] -= total / clusters;
    }
    for (int arm = 0; arm < 2; arm++) {
      Vectors.add(filled[arm], fillings.get(k).get(arm).influence(), influence);
    }
    return new Linearised(total, influence);
  }
}
