package org.rankwise.core.problem;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.Table;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;

/**
 * The map from the responses to working units: (value - column centre) / (column scale x row
 * scale).
 *
 * @param rowScale one value per row set
 */
public record Preparation(ColumnUnits columns, double[] rowScale) {
  private static final int BALANCING_ROUNDS = 50;

  /** Applies a model's {@link Scaling} to its responses, from which any offset has been taken. */
  static Preparation of(Model model, Table y) {
    double[] ones = Matrices.filled(y.rowSets().count(), 1, 1).data;
    if (model.scaling() != Scaling.NONE && Links.anyIndirect(model.likelihood())) {
      return new Preparation(besideLinks(model, y), ones);
    }
    if (model.scaling() == Scaling.NONE || !model.likelihood().isLocationScale()) {
      return new Preparation(ColumnUnits.identity(y.columns()), ones);
    }
    Optional<Term> intercept = wholeIntercept(model);
    ColumnUnits units =
        ColumnUnits.of(y, intercept.isPresent(), model.scaling() == Scaling.STANDARDIZE);
    // An intercept with a prior shrinks towards the centre, which must not be its own estimate.
    if (model.scaling() != Scaling.STANDARDIZE && intercept.flatMap(Term::prior).isPresent()) {
      units = ColumnUnits.pooled(y);
    }
    return model.scaling() == Scaling.BLOCKS
        ? balanced(model, y, units)
        : new Preparation(units, ones);
  }

  /** Returns the intercept that covers the whole table, and so can absorb any centring. */
  public static Optional<Term> wholeIntercept(Model model) {
    for (Term term : model.terms()) {
      if (term.rowDesign().isOnes() && term.columnDesign().isIdentity() && term.actsEverywhere()) {
        return Optional.of(term);
      }
    }
    return Optional.empty();
  }

  /** Tells whether some term gives each row a level. */
  public static boolean hasRowLevels(Model model) {
    return model.terms().stream()
        .anyMatch(term -> TermShape.hasRowFactors(term) && term.columnDesign().isOnes());
  }

  /**
   * A column with a link is centred on the link's scale, whose unit is 1. The others share their
   * priors with it, so they are always standardised.
   */
  private static ColumnUnits besideLinks(Model model, Table y) {
    Optional<Term> intercept = wholeIntercept(model);
    ColumnUnits units = ColumnUnits.of(y, intercept.isPresent(), true);
    double[] linked =
        Links.centres(y, model.likelihood(), intercept.flatMap(Term::prior).isPresent());
    Offset.of(model)
        .ifPresent(
            offset ->
                Arrays.setAll(
                    linked,
                    j ->
                        model.likelihood().ofColumn(j) instanceof LinkLikelihood
                            ? linked[j] - offset.mean(j)
                            : 0));
    IntPredicate standardised = j -> model.likelihood().ofColumn(j).isLocationScale();
    double[] centre = new double[y.columns()];
    double[] scale = new double[y.columns()];
    Arrays.setAll(
        centre, j -> standardised.test(j) || intercept.isEmpty() ? units.centre()[j] : linked[j]);
    Arrays.setAll(scale, j -> standardised.test(j) ? units.scale()[j] : 1);
    return new ColumnUnits(centre, scale, units.spread(), units.flat());
  }

  /** Fits log spread = row set + column set over the blocks, so that low rank stays low rank. */
  private static Preparation balanced(Model model, Table y, ColumnUnits units) {
    DMatrixRMaj logSpread = logSpreads(model, y, units);
    // A design cannot absorb a scale that differs between rows.
    boolean scalesRows = model.terms().stream().allMatch(TermShape::hasRowFactors);
    double[] byRow = new double[logSpread.numRows];
    double[] byColumn = new double[logSpread.numCols];
    for (int round = 0; round < BALANCING_ROUNDS; round++) {
      Arrays.setAll(byColumn, c -> finiteMean(byRow.length, r -> logSpread.get(r, c) - byRow[r]));
      Arrays.setAll(
          byRow,
          r ->
              scalesRows ? finiteMean(byColumn.length, c -> logSpread.get(r, c) - byColumn[c]) : 0);
    }
    double[] scale = new double[y.columns()];
    Arrays.setAll(scale, j -> Math.exp(byColumn[y.columnSets().setOf(j)]));
    return new Preparation(
        new ColumnUnits(
            units.centre(), scale, ColumnUnits.identity(scale.length).spread(), units.flat()),
        Arrays.stream(byRow).map(Math::exp).toArray());
  }

  private static DMatrixRMaj logSpreads(Model model, Table y, ColumnUnits units) {
    double[] rowMean = new double[y.rows()];
    if (hasRowLevels(model)) {
      int[] count = new int[y.rows()];
      y.forEach(
          (i, j, value) -> rowMean[i] += (value - units.centre()[j] - rowMean[i]) / ++count[i]);
    }
    DMatrixRMaj spreads =
        BlockSums.meanSquares(y, (i, j, value) -> value - units.centre()[j] - rowMean[i]);
    Arrays.setAll(spreads.data, k -> 0.5 * Math.log(spreads.data[k]));
    return spreads;
  }

  private static double finiteMean(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count)
        .mapToDouble(value)
        .filter(Double::isFinite)
        .average()
        .orElse(0);
  }
}
