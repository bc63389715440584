package org.rankwise.recipe.robust;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.check.Checks;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.data.BadInputException;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Listing;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.model.Terms;
import org.rankwise.prior.Sparsity;
import org.rankwise.recipe.robust.ShiftPath.Point;
import org.rankwise.recipe.support.DeclaredRegression;
import org.rankwise.recipe.support.RegressionRun;

/**
 * She and Chen's robust reduced-rank regression, Y = X B + C + noise with a sparse mean shift C. It
 * prepares a model's data for {@link OutlierSearch}, and reports in original units.
 */
public final class RobustRegression {
  private final RegressionRun run;
  private final ShiftRule rule;
  private final DMatrixRMaj toPredictors;
  private final Regression onBasis;

  public RobustRegression(RegressionRun run, ShiftRule rule) {
    this.run = run;
    this.rule = rule;
    run.lambda().ifPresent(lambda -> Checks.positive("The lambda of robust", lambda));
    Regression given = run.data();
    int most = (int) (ShiftPath.MOST_OUTLIERS * rule.units(given));
    if (rule.trimmed().orElse(0) > most) {
      throw new BadInputException(
          "robust can set aside at most %d of these %d %s, not %d. Trim fewer."
              .formatted(
                  most,
                  rule.units(given),
                  rule.byRow() ? "rows" : "cells",
                  rule.trimmed().getAsInt()));
    }
    // On an orthonormal basis, the engine's step for B is reduced-rank regression itself.
    DesignMatrix.Spectrum axes = given.spectrum();
    double[] inverse = Arrays.stream(axes.squares()).map(square -> 1 / Math.sqrt(square)).toArray();
    toPredictors =
        inverse.length == 0
            ? new DMatrixRMaj(given.predictors(), 1)
            : Matrices.scaleColumns(axes.basis(), inverse);
    onBasis = Regression.of(Dense.times(given.x(), toPredictors), given.y(), false);
  }

  /** Fits the responses as they are or, if {@code scaled}, each in units of its noise. */
  public Estimate fit(boolean scaled) {
    RobustUnits units = RobustUnits.of(run.data(), scaled);
    return estimate(
        scaled && !OutlierSearch.isCrowded(run.data())
            ? units.perNoise(search(units, rule).pilot().unexplained())
            : units);
  }

  /**
   * Weights the loss by the inverse covariance of the residuals that a pilot of full rank trusts.
   */
  public Estimate fitWhitened() {
    Regression given = run.data();
    if (!given.isComplete()) {
      throw new BadInputException(
          "Whitening mixes the responses of a row, so it needs them complete. Use robust without it.");
    }
    // Unwhitened, PIC may find no outlier at all. So the first pilot trims as many as it can spare.
    int spare = Math.max(0, freedom(given.rows()) - 2 * given.responses());
    ShiftRule wary =
        ShiftRule.trimming(Math.min(spare, (int) (ShiftPath.MOST_OUTLIERS * given.rows())), true);
    return estimate(
        whitened(
            whitened(RobustUnits.of(given, true), wary), ShiftRule.penalised(Sparsity.HARD, true)));
  }

  private RobustUnits whitened(RobustUnits units, ShiftRule pilotRule) {
    Point pilot = search(units, pilotRule).pilot();
    double[] shifts = Rows.norms(pilot.shift());
    int[] good = IntStream.range(0, shifts.length).filter(i -> shifts[i] == 0).toArray();
    int responses = onBasis.responses();
    if (freedom(good.length) < 2 * responses) {
      throw new BadInputException(
          "Whitening %d responses needs %d more good rows than independent predictors, but there are %d more. Use robust without it."
              .formatted(responses, 2 * responses, Math.max(0, freedom(good.length))));
    }
    return units.whitening(Matrices.rows(pilot.unexplained(), good), freedom(good.length));
  }

  private int freedom(int rows) {
    return rows - run.data().spectrum().squares().length - (run.data().hasIntercept() ? 1 : 0);
  }

  private OutlierSearch search(RobustUnits units, ShiftRule chosen) {
    return new OutlierSearch(run, onBasis.withResponses(units.convert(run.data())), chosen);
  }

  private Estimate estimate(RobustUnits units) {
    Point point = search(units, rule).best();
    run.log().tuned("rank", point.rank());
    if (rule.trimmed().isEmpty()) {
      run.log().tuned("lambda", point.lambda());
    }
    run.log().tuned("outliers", point.outliers(rule));
    list(units.restore(point.shift()));
    Solution found = DeclaredRegression.solution(point.fit());
    Solution fit =
        found.with(
            Dense.times(toPredictors, found.left()),
            Matrices.transpose(units.restore(Matrices.transpose(found.right()))));
    double[] level =
        run.data().hasIntercept()
            ? units.restore(point.fit().term(Terms.INTERCEPT).mean()).data
            : new double[onBasis.responses()];
    Arrays.setAll(level, j -> units.centre()[j] + level[j]);
    // A cell that is shifted all the way says nothing of the noise.
    int cells = run.data().cells();
    double informative =
        Math.max(1, cells - (rule.penalty() == Sparsity.SOFT ? 0 : point.shiftedCells()));
    DMatrixRMaj residuals =
        Matrices.scaled(units.restore(point.residuals()), Math.sqrt(cells / informative));
    return run.finish(fit, run.data().intercept(fit, level), residuals, point.fit().objective());
  }

  private void list(DMatrixRMaj shift) {
    if (rule.byRow()) {
      run.listRows("outliers", "row", run.prepared().rowNames(), shift);
      return;
    }
    List<String> rows = run.prepared().rowNames();
    List<Listing.Line> lines =
        IntStream.range(0, shift.data.length)
            .filter(at -> shift.data[at] != 0)
            .boxed()
            .sorted(Comparator.comparingDouble(at -> -Math.abs(shift.data[at])))
            .map(
                at ->
                    new Listing.Line(
                        List.of(
                            rows.get(at / shift.numCols),
                            run.prepared().responseNames().get(at % shift.numCols)),
                        List.of(shift.data[at])))
            .toList();
    run.log().list("outliers", new Listing(List.of("row", "column", "shift"), lines));
  }
}
