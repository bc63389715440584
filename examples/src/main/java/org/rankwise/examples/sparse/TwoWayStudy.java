package org.rankwise.examples.sparse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.mode.Estimate;
import org.rankwise.recipe.Recipe;
import org.rankwise.recipe.SparseRegression;
import org.rankwise.study.Study;

/** Ma, Ma and Sun: the ranks of Table 1, with the errors that the paper only plots. */
public final class TwoWayStudy {
  private static final String DESIGN =
      """
      Ma, Ma and Sun's simulation: 50 responses, 15 relevant predictors and unit noise, which is
      estimated. A: 30 rows, 100 predictors, 10 relevant responses, rank 2. B: 100, 25, 25, rank 5.
      A setting's name goes on with the signal's strength and the correlation of adjacent predictors.
      Methods: two-way with the universal lambda, and two-way-cv.
      Metrics are those of sparse-rrr, and rule-rank is the rank that the rule chose.
      """;

  private static final List<Setting> SETTINGS =
      List.of(
          new Setting(true, 0.5, 0.1, 1.92),
          new Setting(true, 0.5, 0.9, 1.54),
          new Setting(true, 1, 0.1, 2),
          new Setting(true, 1, 0.9, 2),
          new Setting(false, 0.2, 0.1, 4.74),
          new Setting(false, 0.2, 0.9, 3.16),
          new Setting(false, 0.4, 0.1, 5),
          new Setting(false, 0.4, 0.9, 4.56));

  private TwoWayStudy() {}

  private record Setting(boolean wide, double strength, double correlation, double publishedRank) {
    String name() {
      return (wide ? "A-" : "B-") + strength + "-" + correlation;
    }

    SparseSample simulate(UniformRandomProvider random) {
      DMatrixRMaj block =
          Simulate.factorProduct(15, wide ? 10 : 25, wide ? 2 : 5, strength, random);
      return SparseSample.autoregressive(
          wide ? 30 : 100, wide ? 100 : 25, 50, correlation, block, random);
    }
  }

  /** Returns the study. */
  public static Study<?> study() {
    Study<SparseSample> study =
        Study.<SparseSample>of(DESIGN)
            .method("two-way", scored(SparseRegression.twoWayUniversal()))
            .method("two-way-cv", scored(SparseRegression.twoWay()));
    for (Setting setting : SETTINGS) {
      study =
          study
              .setting(setting.name(), setting::simulate)
              .published(setting.name(), "two-way", "rule-rank", setting.publishedRank);
    }
    return study;
  }

  private static Study.Method<SparseSample> scored(Recipe recipe) {
    return (data, seed) -> {
      Estimate fit = recipe.seed(seed).threads(1).fit(data.model());
      Map<String, Double> scores = new HashMap<>(data.score(fit));
      scores.put("rule-rank", fit.tuning().get("rank"));
      return scores;
    };
  }
}
