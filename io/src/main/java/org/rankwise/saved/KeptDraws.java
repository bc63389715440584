package org.rankwise.saved;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.MeanDraw;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Table;
import org.rankwise.model.Model;

/**
 * The draws of a fit that go into its file.
 *
 * @param full the draws with row factors
 * @param light the draws for new rows, or none if they are the full ones
 * @param single whether row factors are rounded to single precision
 */
record KeptDraws(DrawFit fit, List<Draw> full, List<Draw> light, boolean single) {
  private static final long FULL_BYTES = 20_000_000;
  private static final long LIGHT_BYTES = 8_000_000;

  /** Within those limits, the draws get this many times the bytes of the data. */
  private static final long TIMES_THE_DATA = 10;

  private static final long BYTES_PER_OBSERVATION = 12;
  private static final long LEAST_BYTES = 500_000;

  /** Or room for this many draws, which put the end of a cell's interval off by about 0.04 sd. */
  private static final int AMPLE_FULL = 200;

  /**
   * The draws without row factors also give estimates, and get the stopping rule's 400 and more.
   */
  private static final int AMPLE_LIGHT = 500;

  /** Fewer draws than this say too little about the spread, whatever they cost. */
  private static final int FEWEST = 20;

  /** Up to this size, a table's mean over all draws is saved beside the thinned ones. */
  private static final long MEAN_CELLS = 1_000_000;

  /** Row factors are near 1. Any that are not must stay well within the range of a float. */
  private static final double FLOAT_RANGE = 1e20;

  static KeptDraws of(DrawFit fit) {
    Model model = fit.model();
    long data =
        BYTES_PER_OBSERVATION * model.responses().observations()
            + model.terms().stream()
                .flatMap(term -> term.predictors().stream())
                .mapToLong(x -> (long) Double.BYTES * x.rows() * x.columns())
                .sum();
    long share = Math.max(LEAST_BYTES, TIMES_THE_DATA * data);
    long full = largest(fit.fullDraws(), draw -> singleSize(draw, model));
    long light = largest(fit.lightDraws(), draw -> lightSize(draw, model));
    return of(
        fit,
        Math.min(FULL_BYTES, Math.max(share, AMPLE_FULL * full)),
        Math.min(LIGHT_BYTES, Math.max(share / 2, AMPLE_LIGHT * light)));
  }

  /**
   * Keeps all the draws of a file, which may have been written with more room than its data get.
   */
  static KeptDraws ofOpened(DrawFit fit) {
    return of(fit, FULL_BYTES, LIGHT_BYTES);
  }

  static KeptDraws of(DrawFit fit, long fullBytes, long lightBytes) {
    Model model = fit.model();
    List<Draw> all = fit.fullDraws();
    boolean single =
        all.size() > 1
            && Double.BYTES * all.stream().mapToLong(Draw::size).sum() > fullBytes
            && fitsFloats(all.get(0), model);
    List<Draw> full =
        thinned(
            all, fullBytes, draw -> single ? singleSize(draw, model) : Double.BYTES * draw.size());
    List<Draw> light = thinned(fit.lightDraws(), lightBytes, draw -> lightSize(draw, model));
    return new KeptDraws(fit, full, light.size() > full.size() ? light : List.of(), single);
  }

  /** Returns the point predictions, where the saved draws alone would not give them. */
  Optional<DMatrixRMaj> mean() {
    return savesExactMean() ? Optional.of(fit.fitted().mean()) : fit.runningMean();
  }

  /** Returns what stands in for those in a table too large to save them. */
  Optional<Draw> meanDraw() {
    boolean needed =
        full.size() < fit.fullDraws().size() && !savesExactMean() && fit.runningMean().isEmpty();
    return fit.meanDraw()
        .or(() -> needed ? MeanDraw.of(fit.model(), fit.fullDraws()) : Optional.empty());
  }

  /** Says what was left out, if anything was. */
  List<String> notes() {
    int forNewRows = Math.max(light.size(), full.size());
    if (full.size() == fit.fullDraws().size() && forNewRows >= fit.lightDraws().size()) {
      return List.of();
    }
    return List.of(
        "The saved fit is thinned evenly to %d of %d draws for fitted rows and %d of %d for new rows.%s"
            .formatted(
                full.size(),
                fit.fullDraws().size(),
                forNewRows,
                fit.lightDraws().size(),
                savesExactMean() ? " Estimates of the fitted table's cells use them all." : ""));
  }

  private boolean savesExactMean() {
    Table y = fit.model().responses();
    return full.size() < fit.fullDraws().size() && (long) y.rows() * y.columns() <= MEAN_CELLS;
  }

  private static List<Draw> thinned(List<Draw> draws, long budget, ToLongFunction<Draw> bytes) {
    return Draw.evenlySpaced(draws, (int) Math.max(FEWEST, budget / largest(draws, bytes)));
  }

  private static long largest(List<Draw> draws, ToLongFunction<Draw> bytes) {
    return draws.stream().mapToLong(bytes).max().orElseThrow();
  }

  private static long lightSize(Draw draw, Model model) {
    long size = draw.size();
    for (int t = 0; t < draw.terms().size(); t++) {
      DMatrixRMaj left = draw.terms().get(t).left();
      size -=
          left != null && TermShape.hasRowFactors(model.terms().get(t)) ? left.getNumElements() : 0;
    }
    return Double.BYTES * size;
  }

  private static long singleSize(Draw draw, Model model) {
    return Float.BYTES * draw.size() + lightSize(draw, model) / 2;
  }

  private static boolean fitsFloats(Draw draw, Model model) {
    return IntStream.range(0, draw.terms().size())
        .filter(t -> TermShape.hasRowFactors(model.terms().get(t)))
        .mapToObj(t -> draw.terms().get(t).features(null))
        .flatMapToDouble(left -> Arrays.stream(left.data).map(Math::abs))
        .allMatch(size -> size == 0 || (size < FLOAT_RANGE && size > 1 / FLOAT_RANGE));
  }
}
