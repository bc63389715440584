package org.rankwise.recipe.linked;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.Spectra;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.ColumnUnits;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.recipe.support.RecipeTerms;

/**
 * A regression term's predictors as X = Q D W' over its rows that have a response, null directions
 * left out. They are centred first if the model has an intercept on the same blocks.
 */
final class OrthonormalDesign {
  private final Term source;
  private final Optional<Term> intercept;
  private final int[] rows;
  private final int responses;
  private final double[] centre;
  private final DMatrixRMaj basis;

  /** W D^-1, which takes coefficients of the basis to those of the predictors. */
  private final DMatrixRMaj back;

  OrthonormalDesign(Term term, Model model, ObservedMargins extent) {
    source = term;
    Table y = model.responses();
    intercept =
        RecipeTerms.intercepts(model).stream()
            .filter(level -> RecipeTerms.place(level, y).equals(RecipeTerms.place(term, y)))
            .findFirst();
    rows = extent.rows(term);
    responses = extent.columns(term).length;
    if (rows.length == 0) {
      throw new BadInputException(
          "No response is observed where the term '" + term.name() + "' acts. Drop the term.");
    }
    DMatrixRMaj x = Matrices.rows(term.predictors().orElseThrow().toMatrix(), rows);
    // Standardising makes the choice of null directions independent of the predictors' units.
    ColumnUnits units = ColumnUnits.of(Table.of(x), intercept.isPresent(), true);
    centre = units.centre();
    double[] weights =
        IntStream.range(0, x.numCols)
            .mapToDouble(k -> units.flat().get(k) ? 0 : 1 / units.scale()[k])
            .toArray();
    Arrays.setAll(x.data, k -> (x.data[k] - centre[k % x.numCols]) * weights[k % x.numCols]);
    DesignMatrix.Spectrum axes = DesignMatrix.of(x).spectrum();
    double[] inverse = Arrays.stream(axes.squares()).map(square -> 1 / Math.sqrt(square)).toArray();
    basis = Matrices.scaleColumns(axes.rotated(), inverse);
    back = Matrices.scaleRows(Matrices.scaleColumns(axes.basis(), inverse), weights);
  }

  /** Returns the term on the basis, or on one column of zeros if no predictor varies. */
  Term term() {
    DMatrixRMaj padded =
        new DMatrixRMaj(source.predictors().orElseThrow().rows(), Math.max(1, basis.numCols));
    for (int n = 0; n < rows.length; n++) {
      System.arraycopy(
          basis.data, n * basis.numCols, padded.data, rows[n] * padded.numCols, basis.numCols);
    }
    return Terms.regression(source.name(), Table.of(padded), source.prior().orElseThrow())
        .on(source.rowSets(), source.columnSets());
  }

  double noiseEdge() {
    return Spectra.noiseEdge(basis.numCols, responses, 1);
  }

  Optional<String> warning() {
    return basis.numCols + (intercept.isPresent() ? 1 : 0) < rows.length
        ? Optional.empty()
        : Optional.of(
            "The predictors of '"
                + source.name()
                + "' span all of its "
                + rows.length
                + " rows, so their effect cannot be told from hidden structure. Drop the term or some predictors.");
  }

  /**
   * Turns the term's matrix into coefficients of the predictors, and moves their means to the
   * intercept.
   */
  void restore(Map<String, Factors> matrices) {
    Factors onBasis = Objects.requireNonNull(matrices.get(source.name()));
    Factors coefficients =
        new Factors(
            Dense.times(back, Matrices.rows(onBasis.features(null), 0, back.numCols)),
            onBasis.right());
    matrices.put(source.name(), coefficients);
    DMatrixRMaj atCentre = new DMatrixRMaj(coefficients.combine(centre));
    intercept.ifPresent(
        level ->
            matrices.computeIfPresent(
                level.name(),
                (name, matrix) ->
                    new Factors(null, CommonOps_DDRM.subtract(matrix.right(), atCentre, null))));
  }
}
