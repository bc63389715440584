package org.rankwise.examples.robustrank;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Autoregressive;
import org.rankwise.examples.simulation.PaperTable;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.model.Models;
import org.rankwise.recipe.RobustAndRank;
import org.rankwise.recipe.RobustAndRank.Selector;
import org.rankwise.study.Study;

/** Wen, Wang and Jiang's comparison of rank selectors. */
public final class StabilityStudy {
  private static final String DESCRIPTION =
      """
      Model I has 500 rows, 25 predictors of rank 15, 25 responses and a true rank of 10. Model II
      has 80, 100 of rank 30, 100 and 8. Neighbouring predictors have correlation 0.1. A setting's
      name ends in the size of the coefficients, in thousandths.
      Metrics:
        right        100 if the chosen rank is the true one
        over         100 if it is higher
      """;

  private static final PaperTable PUBLISHED =
      PaperTable.of(List.of("stability", "bic", "gic"), "right");

  /** Rows, predictors (which are as many as the responses), their rank, and the true rank. */
  private record Shape(int rows, int columns, int span, int rank) {}

  private record Ranked(DMatrixRMaj x, DMatrixRMaj y, int rank) {}

  private StabilityStudy() {}

  /** Returns the study. */
  public static Study<?> study() {
    Study<Ranked> study = Study.of(DESCRIPTION);
    for (Selector selector : Selector.values()) {
      study =
          study.method(
              selector.name().toLowerCase(Locale.ROOT),
              (data, seed) -> score(selector, data, seed));
    }
    Shape tall = new Shape(500, 25, 15, 10);
    Shape wide = new Shape(80, 100, 30, 8);
    study = PUBLISHED.add(study, "I-30", random -> simulate(tall, 0.030, random), 63, 17, 2);
    study = PUBLISHED.add(study, "I-60", random -> simulate(tall, 0.060, random), 98, 87, 68);
    study = PUBLISHED.add(study, "II-8", random -> simulate(wide, 0.008, random), 77, 0, 0);
    return PUBLISHED.add(study, "II-12", random -> simulate(wide, 0.012, random), 100, 54, 0);
  }

  private static Ranked simulate(Shape shape, double size, UniformRandomProvider random) {
    DMatrixRMaj x =
        Simulate.mixtures(
            shape.rows, new Autoregressive(0.1).normals(shape.span, shape.columns, random), random);
    DMatrixRMaj y = Simulate.normals(shape.rows, shape.columns, random);
    CommonOps_DDRM.multAdd(
        x, Simulate.factorProduct(shape.columns, shape.columns, shape.rank, size, random), y);
    return new Ranked(x, y, shape.rank);
  }

  private static Map<String, Double> score(Selector selector, Ranked data, long seed) {
    int rank =
        Plain.fit(RobustAndRank.stars(selector), Table.of(data.x), data.y, seed)
            .rank(Models.COEFFICIENTS);
    return Map.of(
        "right", Plain.percent(rank == data.rank), "over", Plain.percent(rank > data.rank));
  }
}
