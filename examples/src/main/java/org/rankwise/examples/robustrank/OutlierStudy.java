package org.rankwise.examples.robustrank;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.PaperTable;
import org.rankwise.mode.Estimate;
import org.rankwise.model.Models;
import org.rankwise.prior.Sparsity;
import org.rankwise.recipe.Recipe;
import org.rankwise.recipe.RobustAndRank;
import org.rankwise.study.Study;

/** She and Chen's simulations of robust reduced-rank regression. */
public final class OutlierStudy {
  private static final String DESCRIPTION =
      """
      100 rows and rank 3. Models I and II have 12 predictors and 8 responses, and Model III has
      500 and 50. The noise of II and III has correlations of 0.5. A setting's name ends in the
      number of shifted rows, of which two are then given high leverage, as rrpack's generator does.
      Methods: robust, and whitened, which weights the loss by the noise's inverse covariance.
      Metrics:
        err          mean squared error of X B outside those two rows (published: a trimmed mean)
        rank         the chosen rank
        detection    100 if exactly the shifted rows are flagged
        swamped      the percentage of the good rows that are flagged
      """;

  private static final PaperTable PUBLISHED =
      PaperTable.of(List.of("robust"), "err", "rank", "detection");

  private OutlierStudy() {}

  /** Returns the study. */
  public static Study<?> study() {
    Study<Contaminated> study =
        Study.<Contaminated>of(DESCRIPTION)
            .method("robust", (data, seed) -> score(RobustAndRank.robust(), data, seed))
            .method(
                "whitened",
                (data, seed) -> score(RobustAndRank.robustWhitened(Sparsity.HARD), data, seed));
    study = PUBLISHED.add(study, "I-5", random -> Contaminated.small(5, 0, random), 0.2, 3.0, 100);
    study =
        PUBLISHED.add(study, "I-10", random -> Contaminated.small(10, 0, random), 0.2, 3.0, 100);
    study =
        PUBLISHED.add(study, "I-15", random -> Contaminated.small(15, 0, random), 0.3, 2.9, 100);
    study =
        PUBLISHED
            .add(study, "II-10", random -> Contaminated.small(10, 0.5, random), 0.3, 3.0, 99.5)
            .published("II-10", "whitened", "err", 0.2)
            .published("II-10", "whitened", "rank", 3)
            .published("II-10", "whitened", "detection", 100);
    return PUBLISHED.add(study, "III-10", random -> Contaminated.wide(10, random), 70, 3.0, 100);
  }

  private static Map<String, Double> score(Recipe recipe, Contaminated data, long seed) {
    Estimate fit = Plain.fit(recipe, Table.of(data.x()), data.y(), seed);
    int[] flagged = Plain.listed(fit, "outliers", fit.model().responses().rowNames());
    long good = Arrays.stream(flagged).filter(row -> row >= data.outliers()).count();
    return Map.of(
        "err",
        data.error(fit.fitted().mean()),
        "rank",
        (double) fit.rank(Models.COEFFICIENTS),
        "detection",
        Plain.percent(good == 0 && flagged.length == data.outliers()),
        "swamped",
        100.0 * good / (Contaminated.ROWS - data.outliers()));
  }
}
