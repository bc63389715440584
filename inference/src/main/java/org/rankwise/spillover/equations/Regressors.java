package org.rankwise.spillover.equations;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;

/** A constant and the standardised terms of a working model, less any that are redundant. */
final class Regressors {
  final List<Feature> kept = new ArrayList<>();
  final List<Feature> redundant = new ArrayList<>();

  /** One row a unit, which is zero if the unit is incomplete. */
  final double[][] rows;

  private final List<Standardised> columns = new ArrayList<>();

  Regressors(Units units, List<Feature> features) {
    Span span = new Span();
    for (Feature feature : features) {
      Standardised column = Standardised.of(feature.values(units), j -> units.complete()[j]);
      if (span.add(column.values())) {
        kept.add(feature);
        columns.add(column);
      } else {
        redundant.add(feature);
      }
    }
    rows = new double[units.count()][width()];
    for (int j = 0; j < rows.length; j++) {
      rows[j][0] = units.complete()[j] ? 1 : 0;
      for (int k = 0; k < columns.size(); k++) {
        rows[j][k + 1] = columns.get(k).values()[j];
      }
    }
  }

  int width() {
    return kept.size() + 1;
  }

  /** Returns how the kept term of this index was standardised. */
  Standardised column(int term) {
    return columns.get(term);
  }

  /** Returns the intercept and the slopes in the terms' own units. */
  Map<String, Linearised> original(double[] coefficients, DMatrixRMaj influence) {
    Map<String, Linearised> named = new LinkedHashMap<>();
    Linearised intercept = new Linearised(coefficients[0], Matrices.column(influence, 0));
    named.put(Linearised.INTERCEPT, intercept);
    for (int k = 0; k < kept.size(); k++) {
      Linearised slope =
          new Linearised(coefficients[k + 1], Matrices.column(influence, k + 1))
              .times(1 / column(k).sd());
      intercept = intercept.plus(-column(k).mean(), slope);
      named.put(kept.get(k).name(), slope);
    }
    named.put(Linearised.INTERCEPT, intercept);
    return named;
  }
}
