package org.rankwise.recipe.linked;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.BlockSums;
import org.rankwise.core.problem.Problem;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.recipe.support.CellScales;
import org.rankwise.recipe.support.RecipeTerms;

/**
 * Takes the flat levels out of a table and divides each block by its noise sd. With holes, both are
 * estimated afresh from the table as a fit completes it.
 */
final class BlockWhitening {
  private static final int BALANCING_ROUNDS = 50;

  /** Centred values below this share of the raw ones are rounding error. */
  private static final double ROUNDING = 1e-13;

  /**
   * The least noise sd, as a share of the smallest block's spread. It is the same for all blocks,
   * since unrelated divisors would raise the rank of an exactly low-rank table.
   */
  private static final double LEAST_SD = 1e-4;

  private final Table y;
  private final OptionalDouble known;
  private final NoiseRule rule;
  private final PosteriorMode solver;
  private final CellScales scaling;
  private final DMatrixRMaj scaled;
  private final List<Term> levelTerms;
  private final List<HomoscedasticBlock> blocks;
  private final double[] observedShares;
  private final double leastLogSd;
  private Map<String, Factors> levels = Map.of();
  private DMatrixRMaj levelMeans;

  /** In the units of the scaled table: row sets by column sets. */
  private DMatrixRMaj logSd;

  private DMatrixRMaj lastMove;
  private double relaxation = 1;

  /** Estimates one noise level if the model shares it or has predictors, and else one per block. */
  BlockWhitening(Problem problem, ObservedMargins extent, NoiseRule rule, PosteriorMode solver) {
    Model model = problem.model();
    y = model.responses();
    known = model.likelihood().noise().knownVariance();
    this.rule = rule;
    this.solver = solver;
    scaling = CellScales.of(problem);
    scaled = scaling.divide(y).toMatrix();
    levelTerms = RecipeTerms.flatLevels(model);
    boolean oneLevel =
        model.likelihood().noise().sharing() == Noise.Sharing.TABLE
            || !RecipeTerms.regressions(model).isEmpty();
    blocks =
        (oneLevel ? List.of(ModuleSearch.global(y)) : ModuleSearch.singleBlocks(y))
            .stream().map(block -> new HomoscedasticBlock(block, y, extent, levelTerms)).toList();
    observedShares = blocks.stream().mapToDouble(block -> block.observedShare(scaled)).toArray();
    levelMeans = scaled.createLike();
    logSd = new DMatrixRMaj(y.rowSets().count(), y.columnSets().count());
    lastMove = logSd.createLike();
    estimate(scaled);
    DMatrixRMaj centred = centred(scaled);
    leastLogSd =
        Math.log(LEAST_SD)
            + 0.5
                * Math.log(
                    Arrays.stream(BlockSums.meanSquares(y, (i, j, value) -> centred.get(i, j)).data)
                        .filter(square -> square > 0)
                        .min()
                        .orElse(0));
    applyFloor();
  }

  /** Tells whether a fit could change the estimates. */
  boolean dependsOnFit() {
    return Arrays.stream(observedShares).anyMatch(share -> share < 1)
        && (known.isEmpty() || !levelTerms.isEmpty());
  }

  boolean foundNoNoise() {
    return known.isEmpty() && CommonOps_DDRM.elementMin(logSd) < leastLogSd + 0.01;
  }

  /** Tells whether the levels leave nothing from which to estimate the noise. */
  boolean foundNoVariation() {
    return known.isEmpty() && Double.isInfinite(leastLogSd);
  }

  /** Returns the levels' matrices in original units, by term name. */
  Map<String, Factors> levels() {
    return levels;
  }

  /** Returns the noise sds in original units. */
  CellScales noise() {
    return scaling.times(this::sd);
  }

  /** Returns the centred table in units of the noise. */
  Table table() {
    DMatrixRMaj centred = centred(scaled);
    DMatrixRMaj sds = cellSds();
    TableBuilder whitened = y.blank();
    y.forEach((i, j, value) -> whitened.add(i, j, centred.get(i, j) / sds.get(i, j)));
    return whitened.build();
  }

  /** Takes a fit to {@link #table}, and returns how far the estimates moved, in noise sds. */
  double update(Estimate fit) {
    DMatrixRMaj earlierMeans = levelMeans;
    DMatrixRMaj earlierLogSd = logSd;
    DMatrixRMaj guess = fit.fitted().mean();
    CommonOps_DDRM.elementMult(guess, cellSds());
    CommonOps_DDRM.addEquals(guess, levelMeans);
    DMatrixRMaj completed = scaled.copy();
    blocks.forEach(block -> block.fill(completed, guess));
    estimate(completed);
    applyFloor();
    // The blocks' estimates react to one another through the fit, and undamped they can swing for
    // ever.
    DMatrixRMaj move = CommonOps_DDRM.subtract(logSd, earlierLogSd, null);
    relaxation = Matrices.dot(move, lastMove) < 0 ? relaxation / 2 : Math.min(1, 1.25 * relaxation);
    lastMove = Matrices.scaled(move, relaxation);
    logSd = CommonOps_DDRM.add(earlierLogSd, lastMove, null);
    DMatrixRMaj shift = CommonOps_DDRM.subtract(levelMeans, earlierMeans, null);
    CommonOps_DDRM.elementDiv(shift, cellSds());
    return Math.max(
        Math.sqrt(Matrices.dot(shift, shift) / shift.getNumElements()),
        CommonOps_DDRM.elementMaxAbs(lastMove));
  }

  private void applyFloor() {
    Arrays.setAll(logSd.data, b -> Math.max(logSd.data[b], leastLogSd));
  }

  private void estimate(DMatrixRMaj completed) {
    if (!levelTerms.isEmpty()) {
      Table table = Table.of(completed).withSets(y.rowSets(), y.columnSets());
      Estimate fit = solver.tolerance(1e-9).fit(RecipeTerms.unitNoise(table, levelTerms));
      levels = scaling.multiply(fit);
      levelMeans = fit.fitted().mean();
    }
    if (known.isEmpty()) {
      DMatrixRMaj centred = centred(completed);
      // Filled cells bring no noise, so the variance found is the true one times the observed
      // share.
      double[] found =
          IntStream.range(0, blocks.size())
              .mapToDouble(
                  b -> 0.5 * Math.log(blocks.get(b).variance(centred, rule) / observedShares[b]))
              .toArray();
      logSd = logSd.createLike();
      Arrays.setAll(logSd.data, b -> found[b % found.length]);
      borrow(logSd);
    }
  }

  /** Returns the table less its levels, with zero in the holes. */
  private DMatrixRMaj centred(DMatrixRMaj table) {
    DMatrixRMaj centred = CommonOps_DDRM.subtract(table, levelMeans, null);
    Arrays.setAll(
        centred.data,
        k -> Math.abs(centred.data[k]) > ROUNDING * Math.abs(table.data[k]) ? centred.data[k] : 0);
    return centred;
  }

  private double sd(int rowSet, int column) {
    return known.isPresent()
        ? Math.sqrt(known.getAsDouble()) / scaling.values().get(rowSet, column)
        : Math.exp(logSd.get(rowSet, y.columnSets().setOf(column)));
  }

  private DMatrixRMaj cellSds() {
    DMatrixRMaj bySet = scaling.values().createLike();
    Arrays.setAll(bySet.data, k -> sd(k / y.columns(), k % y.columns()));
    return Matrices.rows(bySet, IntStream.range(0, y.rows()).map(y.rowSets()::setOf).toArray());
  }

  /** Gives a block with no estimate the value that is additive in its row set and column set. */
  private static void borrow(DMatrixRMaj logSd) {
    int[] absent =
        IntStream.range(0, logSd.data.length).filter(b -> Double.isNaN(logSd.data[b])).toArray();
    double typical = Arrays.stream(logSd.data).filter(Double::isFinite).average().orElse(0);
    Arrays.stream(absent).forEach(b -> logSd.data[b] = typical);
    for (int round = 0; round < BALANCING_ROUNDS * absent.length; round++) {
      double[] byRow = CommonOps_DDRM.sumRows(logSd, null).data;
      double[] byColumn = CommonOps_DDRM.sumCols(logSd, null).data;
      double mean = CommonOps_DDRM.elementSum(logSd) / logSd.data.length;
      for (int b : absent) {
        logSd.data[b] =
            byRow[b / logSd.numCols] / logSd.numCols
                + byColumn[b % logSd.numCols] / logSd.numRows
                - mean;
      }
    }
  }
}
