package org.rankwise.core.draws;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.rankwise.core.family.CountDependent;
import org.rankwise.core.problem.TermShape;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Prediction;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.model.Model;

/**
 * Predicts single cells by id, at a cost that does not grow with the table.
 *
 * <p>An unseen column is a fitted one taken at random: its donor. Where the prior tells rare
 * columns from common ones, the donor is among the rarest, as in the Good-Turing estimate. An
 * unseen row has its factors from the prior and its predictors, groups and offset from a donor. Row
 * sets differ in scale and in their terms, so where there are several an unseen row takes its
 * factors from the donor too.
 */
final class ChosenCells {
  /** Beyond this many pairs of donors, a sample of them stands for all. */
  private static final int MOST_PAIRS = 16_384;

  /** The least share of the columns that counts as the rarest. */
  private static final double RARE_SHARE = 0.1;

  private final DrawFit fit;

  /** Each column's observations, or all zero if they do not matter. */
  private final int[] counts;

  private final Predictive predictive;
  private final Estimates seen;
  private final Table y;
  private final Names rows;
  private final Names columns;
  private final MeanSurface whole;
  private final MeanSurface withoutRowFactors;
  private final Map<Request, Summary> unseen = new ConcurrentHashMap<>();

  /** Adjacent rows, or columns, any of which a cell's may be. */
  private record Donors(int from, int count) {}

  private record Request(Donors rows, Donors columns, boolean priorFactors, double level) {}

  ChosenCells(DrawFit fit, Predictive predictive, Estimates seen) {
    this.fit = fit;
    this.seen = seen;
    this.predictive = predictive;
    y = fit.model().responses();
    counts =
        fit.model().terms().stream()
                .flatMap(term -> term.prior().stream())
                .anyMatch(TermShape::hasLinearMeans)
            ? CountDependent.counts(y)
            : new int[y.columns()];
    rows = new Names(y.rowNames());
    columns = new Names(y.columnNames());
    whole = MeanSurface.of(fit.model());
    withoutRowFactors =
        MeanSurface.ofFittedRows(fit.model(), term -> !TermShape.hasRowFactors(term))
            .plusOffset(fit.model())
            .plusRowMeans(fit.model());
  }

  Prediction predict(String row, String column, double level) {
    int i = rows.positionOf(row);
    int j = columns.positionOf(column);
    boolean unseenRow = i == Names.ABSENT;
    boolean unseenColumn = j == Names.ABSENT;
    if (!unseenRow && !unseenColumn) {
      return new Prediction(seen.summary(i, j, level), false, false);
    }
    boolean priorFactors = unseenRow && y.rowSets().count() == 1;
    boolean rowsAlike =
        priorFactors
            && fit.model().offset().isEmpty()
            && fit.model().terms().stream()
                .allMatch(term -> term.rowDesign().isOnes() || TermShape.hasRowFactors(term));
    Request request =
        new Request(
            unseenRow && !rowsAlike ? donors(row, y.rowSets()) : new Donors(Math.max(i, 0), 1),
            unseenColumn ? donors(column, y.columnSets()) : new Donors(j, 1),
            priorFactors,
            level);
    return new Prediction(unseen.computeIfAbsent(request, this::mix), unseenRow, unseenColumn);
  }

  /**
   * An id such as "genes:new" belongs to the set that it names, and any other to the whole side.
   */
  private static Donors donors(String id, Partition sets) {
    return IntStream.range(0, sets.count())
        .boxed()
        .filter(set -> id.startsWith(sets.names().get(set) + ":"))
        .max(Comparator.comparingInt(set -> sets.names().get(set).length()))
        .map(set -> new Donors(sets.from(set), sets.size(set)))
        .orElseGet(() -> new Donors(0, sets.to(sets.count() - 1)));
  }

  private Summary mix(Request request) {
    Likelihood likelihood = fit.model().likelihood();
    int first = request.columns().from();
    if (IntStream.range(first, first + request.columns().count())
        .anyMatch(j -> !likelihood.ofColumn(j).equals(likelihood.ofColumn(first)))) {
      throw new BadInputException(
          "The fitted columns differ in their likelihood, so a column that the fit has not seen cannot be predicted. Ask only for fitted columns.");
    }
    CellLaw law = law(request);
    return predictive.summary(
        law,
        predictive.estimate(law),
        request.level(),
        request.rows().from(),
        request.columns().from());
  }

  /** Every pair of donors is used equally often, while the draws are gone through once. */
  private CellLaw law(Request request) {
    Model model = fit.model();
    List<Draw> draws = request.priorFactors() ? fit.lightDraws() : fit.fullDraws();
    MeanSurface surface = request.priorFactors() ? withoutRowFactors : whole;
    int[] donors = rarest(request.columns());
    int width = donors.length;
    long pairs = (long) request.rows().count() * width;
    int cases =
        (int) (pairs > MOST_PAIRS ? MOST_PAIRS : (draws.size() + pairs - 1) / pairs * pairs);
    Rng sampler = pairs > MOST_PAIRS ? Rng.stream(0) : null;
    CellLaw law = CellLaw.under(Arrays.asList(new Likelihood[cases]));
    for (int c = 0; c < cases; c++) {
      long pair = sampler == null ? c % pairs : sampler.nextLong(pairs);
      int i = request.rows().from() + (int) (pair / width);
      int j = donors[(int) (pair % width)];
      Draw draw = draws.get((int) ((long) c * draws.size() / cases));
      law.likelihoods().set(c, draw.likelihood(model, -1, j, Double.NaN));
      law.means()[c] = surface.at(draw, i, j);
      law.latentVariances()[c] = request.priorFactors() ? draw.latentVariance(model, j) : 0;
      law.noiseVariances()[c] = draw.variance(y, i, j);
    }
    return law;
  }

  private int[] rarest(Donors all) {
    int end = all.from() + all.count();
    int[] sorted = Arrays.stream(counts, all.from(), end).sorted().toArray();
    int most = sorted[(int) (RARE_SHARE * sorted.length)];
    return IntStream.range(all.from(), end).filter(j -> counts[j] <= most).toArray();
  }
}
