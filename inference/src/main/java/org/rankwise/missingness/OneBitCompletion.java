package org.rankwise.missingness;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.check.Checks;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Progress;
import org.rankwise.mode.tuning.CrossValidation;
import org.rankwise.mode.tuning.Folds;

/**
 * Ma and Chen's 1bitMC: propensities from the pattern of holes alone. It maximises the Bernoulli
 * likelihood of that pattern under P = sigma(c + A), over the matrices A whose nuclear norm is at
 * most radius x sqrt(rows x columns) and whose entries lie within a bound. Immutable: each method
 * returns a changed copy.
 */
public final class OneBitCompletion {
  private static final double TOLERANCE = 1e-6;
  private static final double ROUGH_TOLERANCE = 3e-3;
  private static final int FOLDS = 5;
  private static final int PATIENCE = 2;

  /** No more folds are scored once they hold this many observed cells, or missing ones if fewer. */
  private static final double AMPLE_CELLS = 1000;

  /** From 1 / 16 to 8. */
  private static final List<Double> RADII =
      IntStream.rangeClosed(-8, 6).mapToObj(k -> Math.pow(2, k / 2.0)).toList();

  private final MaskLink link;
  private final boolean hasOffset;
  private final OptionalDouble radius;
  private final long seed;
  private final Progress progress;

  private OneBitCompletion(
      MaskLink link, boolean hasOffset, OptionalDouble radius, long seed, Progress progress) {
    this.link = link;
    this.hasOffset = hasOffset;
    this.radius = radius;
    this.seed = seed;
    this.progress = progress;
  }

  /** The logistic link with a free offset c, so that a small radius gives the observed share. */
  public static OneBitCompletion withOffset() {
    return of(false, true);
  }

  /** The paper's estimator, in which c = 0. No propensity is below sigma(-bound). */
  public static OneBitCompletion plain() {
    return of(false, false);
  }

  /**
   * The paper's modified link, sigma(a) + (1 + a / bound) (1 - sigma(bound)) / 2, which reaches 1.
   */
  public static OneBitCompletion modified() {
    return of(true, false);
  }

  private static OneBitCompletion of(boolean modified, boolean hasOffset) {
    return new OneBitCompletion(
        new MaskLink(3, modified), hasOffset, OptionalDouble.empty(), 1, Progress.none());
  }

  /**
   * Fixes the radius, the paper's tau. By default it maximises the likelihood of held-out cells.
   */
  public OneBitCompletion radius(double tau) {
    return new OneBitCompletion(
        link, hasOffset, OptionalDouble.of(Checks.positive("The radius", tau)), seed, progress);
  }

  /** Sets the bound on the entries of A, the paper's gamma; the default is 3. */
  public OneBitCompletion bound(double gamma) {
    if (!(gamma > 0 && gamma <= 20)) {
      throw new BadInputException(
          "The bound must be above 0 and at most 20, but is " + gamma + ".");
    }
    return new OneBitCompletion(
        new MaskLink(gamma, link.modified()), hasOffset, radius, seed, progress);
  }

  /** Sets the seed that picks the held-out cells; the default is 1. */
  public OneBitCompletion seed(long chosen) {
    return new OneBitCompletion(link, hasOffset, radius, chosen, progress);
  }

  /** Sets who hears of each step and may cancel. */
  public OneBitCompletion progress(Progress listener) {
    return new OneBitCompletion(link, hasOffset, radius, seed, listener);
  }

  /** Estimates the propensities of a table's cells. Its values play no part. */
  public Propensities fit(Table y) {
    DMatrixRMaj mask = Masks.of(y);
    double seen = CommonOps_DDRM.elementSum(mask);
    if (seen == mask.data.length && hasOffset) {
      return new Propensities(
          y, (i, j) -> 1, Map.of(), List.of("No cell is missing, so every propensity is 1."));
    }
    double tau = radius.orElseGet(() -> choose(mask, Math.min(seen, mask.data.length - seen)));
    MaskSplitting solver = new MaskSplitting(mask, link, hasOffset);
    List<String> warnings = new ArrayList<>();
    if (!solver.solve(tau, TOLERANCE, progress)) {
      warnings.add(
          "1bitMC stopped unconverged after "
              + solver.iterations()
              + " steps, so the propensities are approximate. Try a smaller radius.");
    }
    if (!hasOffset && seen / mask.data.length < link.probability(-link.bound())) {
      warnings.add(
          "The share of observed cells is below the least propensity that the bound allows. Raise the bound, or use the link with an offset.");
    }
    DMatrixRMaj fitted = mask.createLike();
    Arrays.setAll(
        fitted.data, k -> link.probability(solver.at(k / mask.numCols, k % mask.numCols)));
    return new Propensities(
        y,
        fitted::get,
        Map.of(
            "radius",
            tau,
            "bound",
            link.bound(),
            "offset",
            solver.offset(),
            "iterations",
            (double) solver.iterations()),
        warnings);
  }

  private double choose(DMatrixRMaj mask, double rarer) {
    int scored = (int) Math.min(FOLDS, Math.ceil(AMPLE_CELLS * FOLDS / Math.max(1, rarer)));
    Folds folds =
        table ->
            Arrays.stream(Folds.ofCells(FOLDS, seed).assign(table))
                .map(fold -> fold < scored ? fold : -1)
                .toArray();
    return RADII.get(
        CrossValidation.of(Table.of(mask), folds, 1, this::path, this::loss)
            .untilNoGain(PATIENCE)
            .least());
  }

  /** Gives one solver again and again, at each radius in turn. */
  private Stream<MaskSplitting> path(Table training) {
    MaskSplitting solver = new MaskSplitting(training.toMatrix(), link, hasOffset);
    return RADII.stream()
        .map(
            tau -> {
              solver.solve(tau, ROUGH_TOLERANCE, progress);
              return solver;
            });
  }

  private double loss(MaskSplitting solver, Table heldOut) {
    double[] sum = {0};
    heldOut.forEach((i, j, entry) -> sum[0] += link.loss(entry, solver.at(i, j)));
    return sum[0];
  }
}
