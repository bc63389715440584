package org.rankwise.recipe.layered;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.data.BadInputException;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.Criterion;
import org.rankwise.mode.lasso.RankRule;
import org.rankwise.mode.lasso.ReducedRank;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.recipe.support.RegressionRun;

/**
 * Tunes {@link OrthogonalLayers} by BIC. From the rank selection criterion's rank, it moves to the
 * best neighbour in the rank or in one of the two penalties until none is better. It never goes
 * above that rank: a layer of noise can lower BIC by undoing the shrinkage of the others.
 */
public final class ManifoldSearch {
  /** In units of the noise variance over n, a penalty is about the squared z-score it removes. */
  private static final double MIDDLE_PENALTY = 6;

  private static final double PENALTY_RATIO = 3;
  private static final int FARTHEST_STEP = 4;

  /** Predictors count as collinear where X'X, scaled, has a smaller ratio of eigenvalues. */
  private static final double COLLINEAR = 1e-12;

  /** A fit that is only compared is scored as it stands, so it need not have settled. */
  private static final double ROUGH = 1e-3;

  private static final int ROUGH_ROUNDS = 300;

  private final RegressionRun run;
  private final Regression data;
  private final OptionalDouble responseLambda;
  private final OrthogonalLayers solver;
  private final Map<Integer, Svd> pilots = new HashMap<>();
  private final Map<Point, Double> scores = new HashMap<>();
  private final int startRank;
  private final double middlePenalty;

  /** A rank, and the steps of the two penalties from the middle one. */
  private record Point(int rank, int left, int right) {}

  public ManifoldSearch(RegressionRun run, OptionalDouble responseLambda) {
    this.run = run;
    this.responseLambda = responseLambda;
    data = run.data();
    refuseCollinear();
    solver = new OrthogonalLayers(data);
    startRank =
        run.rank()
            .orElseGet(() -> RankRule.select(data, run.prepared().knownNoise(), run.accuracy()));
    double freedom =
        data.cells()
            - Criterion.lowRankFreedom(
                data.spectrum().squares().length, data.responses(), startRank);
    double variance =
        data.residualSquares(ReducedRank.fit(data, startRank, run.rough())) / Math.max(1, freedom);
    middlePenalty = MIDDLE_PENALTY * variance / data.rows();
  }

  public Estimate fit() {
    Point best = new Point(startRank, 0, 0);
    for (Point last = null; !best.equals(last); ) {
      last = best;
      List<Point> near = neighbours(last);
      best =
          near.size() == 1 ? last : Collections.min(near, Comparator.comparingDouble(this::score));
    }
    Point chosen = best;
    if (run.rank().isEmpty()) {
      List<Point> ranks =
          scores.keySet().stream()
              .filter(point -> point.left == chosen.left && point.right == chosen.right)
              .sorted(Comparator.comparingInt(Point::rank))
              .toList();
      if (!ranks.isEmpty()) {
        run.choose(
            "rank",
            "BIC",
            ranks.stream().mapToDouble(Point::rank).toArray(),
            ranks.stream().map(this::score).toList());
      }
    }
    OrthogonalLayers.Result result = solve(chosen, run.accuracy());
    run.log().tuned("lambda", penalty(run.lambda(), chosen.left));
    run.log().tuned("response_lambda", penalty(responseLambda, chosen.right));
    Loadings.list(run, result.layers(), result.sum());
    return run.finish(result.sum(), result.penalty());
  }

  /** The point itself comes first, and so wins a tie. */
  private List<Point> neighbours(Point point) {
    List<Point> near = new ArrayList<>(List.of(point));
    for (int step : new int[] {-1, 1}) {
      if (run.rank().isEmpty() && point.rank + step >= 0 && point.rank + step <= startRank) {
        near.add(new Point(point.rank + step, point.left, point.right));
      }
      if (run.lambda().isEmpty() && Math.abs(point.left + step) <= FARTHEST_STEP) {
        near.add(new Point(point.rank, point.left + step, point.right));
      }
      if (responseLambda.isEmpty() && Math.abs(point.right + step) <= FARTHEST_STEP) {
        near.add(new Point(point.rank, point.left, point.right + step));
      }
    }
    return near;
  }

  private double score(Point point) {
    return scores.computeIfAbsent(
        point,
        key -> {
          OrthogonalLayers.Result result =
              solve(key, new Accuracy(ROUGH, ROUGH_ROUNDS, run.accuracy().progress()));
          int freedom = Math.max(0, result.layers().stream().mapToInt(Layer::loadings).sum() - 1);
          return Criterion.BIC.score(data.residualSquares(result.sum()), freedom, data.cells(), 1);
        });
  }

  private OrthogonalLayers.Result solve(Point point, Accuracy accuracy) {
    Svd pilot =
        pilots.computeIfAbsent(
            point.rank, rank -> solver.layersOf(ReducedRank.fit(data, rank, run.rough())));
    return solver.solve(
        pilot, penalty(run.lambda(), point.left), penalty(responseLambda, point.right), accuracy);
  }

  private double penalty(OptionalDouble fixed, int step) {
    return fixed.orElse(middlePenalty * Math.pow(PENALTY_RATIO, step));
  }

  private void refuseCollinear() {
    double[] inverse =
        Arrays.stream(data.gram().diagonal())
            .map(square -> square > 0 ? 1 / Math.sqrt(square) : 0)
            .toArray();
    long varying = Arrays.stream(inverse).filter(value -> value > 0).count();
    double[] values = Dense.svd(Matrices.scaleColumns(data.x(), inverse)).values();
    long rank =
        Arrays.stream(values)
            .filter(value -> value * value > COLLINEAR * values[0] * values[0])
            .count();
    if (rank < varying) {
      throw new BadInputException(
          "manifold needs linearly independent predictors, but these %d span only %d directions in %d rows. Drop some, or use sparse-svd, sess or srrr."
              .formatted(varying, rank, data.rows()));
    }
  }
}
