package org.rankwise.recipe.layered;

import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import org.rankwise.core.random.Parallel;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.recipe.support.RegressionRun;

/** Sequential scaled sparse factor regression: one scaled lasso for each factor of Y. */
public final class Sess {
  /** A factor has unit variance, so this residual sd leaves a quarter of it unexplained. */
  private static final double POOR_FIT = 0.5;

  private Sess() {}

  public static Estimate fit(RegressionRun run, OptionalInt criterionSize) {
    Regression data = run.data();
    ResponseFactors factors =
        ResponseFactors.of(run, criterionSize.orElse(Math.min(data.rows(), data.responses())));
    double level = run.lambda().orElse(Math.sqrt(Math.log(data.predictors()) / (2 * data.rows())));
    List<ScaledLasso> fits =
        Parallel.map(
            factors.count(),
            run.options().threads(),
            k -> ScaledLasso.of(data, factors.factor(k), level, run.accuracy()));
    run.log().tuned("lambda", level);
    for (int k = 0; k < fits.size(); k++) {
      run.log().tuned("sigma_" + (k + 1), fits.get(k).sigma());
      if (fits.get(k).sigma() > POOR_FIT) {
        run.log()
            .warn(
                String.format(
                    Locale.ROOT,
                    "The predictors explain only %.0f%% of factor %d of the responses. Either it has other causes, or it is dense and needs a smaller lambda than %.3g.",
                    100 * Math.max(0, 1 - Math.pow(fits.get(k).sigma(), 2)),
                    k + 1,
                    level));
      }
    }
    Solution sum = factors.combine(run, fits.stream().map(ScaledLasso::fit).toList());
    return run.finish(
        sum,
        data.intercept(sum),
        data.residuals(sum),
        fits.stream().mapToDouble(ScaledLasso::objective).sum());
  }
}
