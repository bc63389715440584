package org.rankwise.compare;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.check.Checks;
import org.rankwise.core.problem.ColumnUnits;
import org.rankwise.core.random.Parallel;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.mode.tuning.Folds;
import org.rankwise.model.Model;

/**
 * One method's error on held-out rows, among methods that all had the same folds. Each response's
 * squared errors are divided by its variance, so 1 is about what its mean alone would score.
 *
 * <p>Not for users to construct: a later release may add components.
 *
 * @param standardError that of {@code error}, from its spread over the rows
 * @param excess how far {@code error} lies above the best method's
 * @param excessError the standard error of that paired difference
 * @param unconverged the folds whose fit did not meet its stopping rule
 */
public record Comparison(
    String method,
    double error,
    double standardError,
    double excess,
    double excessError,
    int unconverged) {
  /** One method's squared errors, summed within each row. */
  private record Losses(double[] byRow, int unconverged) {}

  /**
   * Cross-validates the methods, and returns them with the best first. A method is handed the
   * responses with one fold's rows blank, and is scored by its fitted values for those rows.
   * Censored cells are refused.
   */
  public static List<Comparison> ofRows(
      Table y, Map<String, Function<Table, Fit>> methods, int folds, long seed, int threads) {
    int[] foldOf = Folds.ofRows(Checks.atLeast("The number of folds", 2, folds), seed).assign(y);
    Checks.atLeast("The number of threads", 1, threads);
    double[] spread = ColumnUnits.of(y, true, true).scale();
    Map<String, Losses> losses = new LinkedHashMap<>();
    methods.forEach(
        (name, method) -> {
          double[] byRow = new double[y.rows()];
          List<Boolean> converged =
              Parallel.map(
                  folds,
                  threads,
                  fold -> {
                    Fit fit = method.apply(Folds.training(y, foldOf, fold));
                    requireExact(name, fit.model(), y);
                    DMatrixRMaj fitted = fit.fitted().mean();
                    Folds.heldOut(y, foldOf, fold)
                        .forEach(
                            (i, j, value) ->
                                byRow[i] += Math.pow((value - fitted.get(i, j)) / spread[j], 2));
                    return fit.converged();
                  });
          losses.put(name, new Losses(byRow, Collections.frequency(converged, false)));
        });
    double[] counts = new double[y.rows()];
    y.forEach((i, j, value) -> counts[i]++);
    double[] best =
        losses.values().stream()
            .map(Losses::byRow)
            .min(Comparator.comparingDouble(StatUtils::sum))
            .orElse(counts);
    return losses.entrySet().stream()
        .map(entry -> summarise(entry.getKey(), entry.getValue(), best, counts))
        .sorted(Comparator.comparingDouble(Comparison::error))
        .toList();
  }

  /** A censored cell holds its limit, from which a squared error means nothing. */
  private static void requireExact(String method, Model model, Table y) {
    if (model.likelihood() instanceof CellLikelihood cells) {
      y.forEach(
          (i, j, value) -> {
            if (!cells.isExact(i, j, value)) {
              throw new BadInputException(
                  "Under %s the value in row '%s', column '%s' is censored, so it has no squared error. Compare such fits by their leave-one-out scores."
                      .formatted(method, y.rowNames().get(i), y.columnNames().get(j)));
            }
          });
    }
  }

  private static Comparison summarise(
      String method, Losses losses, double[] best, double[] counts) {
    double[] own = losses.byRow();
    double[] excess = IntStream.range(0, own.length).mapToDouble(i -> own[i] - best[i]).toArray();
    double cells = StatUtils.sum(counts);
    return new Comparison(
        method,
        StatUtils.sum(own) / cells,
        ratioError(own, counts),
        StatUtils.sum(excess) / cells,
        ratioError(excess, counts),
        losses.unconverged());
  }

  /** The standard error of sum(values) / sum(counts), with the rows as independent units. */
  static double ratioError(double[] values, double[] counts) {
    double cells = StatUtils.sum(counts);
    double ratio = StatUtils.sum(values) / cells;
    return Math.sqrt(
            IntStream.range(0, values.length)
                .mapToDouble(i -> Math.pow(values[i] - ratio * counts[i], 2))
                .sum())
        / cells;
  }
}
