package org.rankwise.spillover.equations;

import java.util.Arrays;
import java.util.List;

/**
 * A term of a working model: a product of own treatment, a power of the cluster's treated share,
 * and confounders.
 *
 * @param confounders the columns that are multiplied
 */
public record Feature(String name, boolean treated, int sharePower, List<Integer> confounders) {
  /** The highest power of the share whose mean under a policy is worked out. */
  public static final int HIGHEST_POWER = 3;

  /** Tells whether the term depends on who is treated. */
  public boolean involvesTreatment() {
    return treated || sharePower > 0;
  }

  /** Returns each unit's product of the confounders alone, and 0 for an incomplete unit. */
  double[] confounderPart(Units units) {
    double[] part = new double[units.count()];
    Arrays.setAll(part, j -> units.complete()[j] ? 1 : 0);
    for (int column : confounders) {
      for (int j = 0; j < part.length; j++) {
        part[j] = units.complete()[j] ? part[j] * units.confounders().unsafe_get(j, column) : 0;
      }
    }
    return part;
  }

  /** Returns each complete unit's value as observed. */
  double[] values(Units units) {
    double[] values = confounderPart(units);
    double[] shares = units.spread(i -> Math.pow(units.share(i), sharePower));
    for (int j = 0; j < values.length; j++) {
      values[j] *= treated ? units.treated()[j] * shares[j] : shares[j];
    }
    return values;
  }
}
