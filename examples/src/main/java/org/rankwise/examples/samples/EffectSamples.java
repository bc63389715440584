package org.rankwise.examples.samples;

import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Table;
import org.rankwise.examples.effects.ClusterSample;
import org.rankwise.examples.effects.ClusterSample.Law;
import org.rankwise.examples.effects.CovariateSample;
import org.rankwise.examples.effects.PanelSample;

/** The samples of the manual's pages on spillover and on debiased and two-step completion. */
final class EffectSamples {
  private static final MatrixText.Decimals DECIMALS =
      (column, value) -> value == Math.rint(value) ? 0 : 2;

  private EffectSamples() {}

  static Map<String, String> files(UniformRandomProvider random) {
    ClusterSample villages = Law.CHAPTER_3.simulate(60, 12, random);
    Table returns = PanelSample.returns(60, 80, 1.5, random).data();
    CovariateSample visits =
        CovariateSample.simulate(40, 20, new double[] {-0.54, -0.44, 0.06}, 0, random);
    // A third of the study's noise lets so small a table show its low-rank part.
    DMatrixRMaj quieter = visits.y().toMatrix();
    CommonOps_DDRM.add(1 / 3.0, quieter, 2 / 3.0, visits.truth(), quieter);
    Table units = villages.units();
    return Map.of(
        "clusters.csv",
            MatrixText.of(
                units.toMatrix(), "cluster", villages.clusters(), units.columnNames(), DECIMALS),
        "returns.csv", MatrixText.of(returns.toMatrix(), "a", "m", DECIMALS),
        "visits.csv", MatrixText.of(quieter, "p", "t", DECIMALS),
        "visits-rows.csv", MatrixText.of(visits.x().toMatrix(), "p", "x", DECIMALS),
        "visits-columns.csv", MatrixText.of(visits.z().toMatrix(), "t", "z", DECIMALS));
  }
}
