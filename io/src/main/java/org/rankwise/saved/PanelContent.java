package org.rankwise.saved;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.Outcome;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.fit.Summary;
import org.rankwise.mcmc.Samples;
import org.rankwise.panel.PanelFit;
import org.rankwise.panel.PanelFit.Cell;
import org.rankwise.panel.PanelFit.Effect;

/**
 * All that a panel's fit reports, free of any level: the summaries' own bounds are never read.
 *
 * @param draws null if the intervals are normal
 */
record PanelContent(
    Outcome outcome,
    int rank,
    Summary att,
    Map<String, Summary> slopes,
    List<Effect> byUnit,
    List<Effect> byPeriod,
    List<Effect> byEventTime,
    List<Cell> paths,
    @Nullable Draws draws) {
  private static final double ANY_LEVEL = 0.5;

  /**
   * Joint draws, a row each.
   *
   * @param untreated a column for each of the paths' cells that has an estimate
   * @param averages the average effect on the treated, and then each slope
   */
  record Draws(DMatrixRMaj untreated, DMatrixRMaj averages) {}

  static PanelContent of(PanelFit fit) {
    Map<String, Summary> slopes = fit.slopes(ANY_LEVEL);
    return new PanelContent(
        new Outcome(fit.method(), fit.converged(), fit.seconds(), fit.warnings()),
        fit.rank(),
        fit.att(ANY_LEVEL),
        slopes,
        fit.byUnit(ANY_LEVEL),
        fit.byPeriod(ANY_LEVEL),
        fit.byEventTime(ANY_LEVEL),
        fit.paths(ANY_LEVEL),
        fit.untreatedDraws()
            .map(cells -> new Draws(cells, averages(fit.samples().orElseThrow(), slopes.size())))
            .orElse(null));
  }

  /** Returns the cells that have an estimate. */
  static List<Cell> identified(List<Cell> paths) {
    return paths.stream().filter(cell -> !Double.isNaN(cell.untreated().estimate())).toList();
  }

  private static DMatrixRMaj averages(Samples samples, int slopes) {
    double[][] pooled =
        IntStream.rangeClosed(0, slopes)
            .mapToObj(
                k -> samples.draws(samples.quantities().indexOf(k == 0 ? "att" : "slope." + k)))
            .map(chains -> Arrays.stream(chains).flatMapToDouble(Arrays::stream).toArray())
            .toArray(double[][]::new);
    return Matrices.transpose(new DMatrixRMaj(pooled));
  }
}
