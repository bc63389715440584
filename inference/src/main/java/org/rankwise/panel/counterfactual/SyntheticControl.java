package org.rankwise.panel.counterfactual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.check.Wording;
import org.rankwise.data.BadInputException;
import org.rankwise.mode.Listing;

/**
 * Synthetic control: for each treated unit, the mixture of never-treated units that is nearest to
 * its untreated outcomes. It has no interval.
 */
public final class SyntheticControl {
  private final Observations data;

  private SyntheticControl(Observations data) {
    this.data = data;
  }

  /** Fits the weights. */
  public static Counterfactual fit(Observations data) {
    return new SyntheticControl(data).fit();
  }

  private Counterfactual fit() {
    MethodFindings findings = new MethodFindings((placebo, seed) -> fit(placebo));
    DMatrixRMaj fitted = data.outcome().createLike();
    List<Listing.Line> lines = new ArrayList<>();
    Set<Integer> passedOver = new TreeSet<>();
    int[] pool = data.neverTreated();
    for (int unit : data.treatedUnits()) {
      int[] donors = Arrays.stream(pool).filter(donor -> covers(donor, unit)).toArray();
      Arrays.stream(pool).filter(donor -> !covers(donor, unit)).forEach(passedOver::add);
      double[] weights = weights(unit, donors);
      for (int n = 0; n < donors.length; n++) {
        if (weights[n] > 0) {
          lines.add(
              new Listing.Line(
                  List.of(data.unitNames().get(unit), data.unitNames().get(donors[n])),
                  List.of(weights[n])));
          for (int t = 0; t < data.periods(); t++) {
            fitted.add(unit, t, weights[n] * data.outcome().get(donors[n], t));
          }
        }
      }
    }
    findings.tables.put("donor-weights", new Listing(List.of("unit", "donor", "weight"), lines));
    if (!passedOver.isEmpty()) {
      findings.warnings.add(
          "These units lack outcomes that a treated unit has, and are not among its donors: "
              + Wording.listed(passedOver.stream().map(data.unitNames()::get).toList())
              + ". The other methods use them.");
    }
    return new PointCounterfactual(data, fitted, findings);
  }

  private boolean covers(int donor, int unit) {
    return IntStream.range(0, data.periods())
        .noneMatch(
            t ->
                Double.isNaN(data.outcome().get(donor, t))
                    && !Double.isNaN(data.outcome().get(unit, t)));
  }

  private double[] weights(int unit, int[] donors) {
    if (donors.length == 0) {
      throw new BadInputException(
          "Synthetic control needs a never-treated unit with an outcome in every period in which '"
              + data.unitNames().get(unit)
              + "' has one, and there is none. Choose another method.");
    }
    int[] history =
        data.controls().get(data.cell(unit, 0), data.cell(unit + 1, 0)).stream().toArray();
    DMatrixRMaj gaps = new DMatrixRMaj(donors.length, history.length);
    for (int n = 0; n < donors.length; n++) {
      for (int s = 0; s < history.length; s++) {
        gaps.set(
            n, s, data.outcome().get(donors[n], history[s]) - data.outcome().get(unit, history[s]));
      }
    }
    return SimplexWeights.of(gaps);
  }
}
