package org.rankwise.recipe.support;

import java.util.Arrays;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.mode.Estimate;
import org.rankwise.model.Term;

/** What the cells of a table are divided by: one value for each column within each row set. */
public record CellScales(Partition rowSets, DMatrixRMaj values) {
  /** Returns those of a model's own scaling. */
  public static CellScales of(Problem problem) {
    Table y = problem.model().responses();
    DMatrixRMaj values = new DMatrixRMaj(y.rowSets().count(), y.columns());
    Arrays.setAll(values.data, problem::varianceScale);
    return new CellScales(y.rowSets(), values);
  }

  double at(int row, int column) {
    return values.get(rowSets.setOf(row), column);
  }

  public Table divide(Table y) {
    TableBuilder divided = y.blank().allowRepeats();
    y.forEach((i, j, value) -> divided.add(i, j, value / at(i, j)));
    return divided.build();
  }

  /** Returns these divisors times a factor for each, which is given its row set and column. */
  public CellScales times(BlockFactor factor) {
    DMatrixRMaj product = values.copy();
    Arrays.setAll(
        product.data, k -> values.data[k] * factor.at(k / values.numCols, k % values.numCols));
    return new CellScales(rowSets, product);
  }

  /** A number for each column within each row set. */
  @FunctionalInterface
  public interface BlockFactor {
    double at(int rowSet, int column);
  }

  /** Returns a fit's matrices, by term name, as they are on the undivided table. */
  public Map<String, Factors> multiply(Estimate fit) {
    Map<String, Factors> matrices = RecipeTerms.matrices(fit);
    for (Term term : fit.model().terms()) {
      matrices.computeIfPresent(term.name(), (name, matrix) -> multiply(term, matrix));
    }
    return matrices;
  }

  private Factors multiply(Term term, Factors matrix) {
    if (!TermShape.hasRowFactors(term)) {
      // A model with a design never has divisors that differ between row sets.
      return new Factors(
          matrix.left(), Matrices.scaleRows(matrix.right(), Matrices.rows(values, 0, 1).data));
    }
    // Predictions for new rows take the left side to have unit variance.
    Factors scaled = matrix.scaledBySets(rowSets, values);
    DMatrixRMaj left = scaled.features(null);
    double spread = Math.sqrt(Matrices.dot(left, left) / left.getNumElements());
    return spread > 0
        ? new Factors(Matrices.scaled(left, 1 / spread), Matrices.scaled(scaled.right(), spread))
        : matrix;
  }
}
