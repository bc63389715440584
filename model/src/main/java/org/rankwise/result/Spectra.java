package org.rankwise.result;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.Table;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Matrices;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.problem.ColumnUnits;

/** The singular values of a term's contribution in units of the noise, and the rank they imply. */
public final class Spectra {
  /** Singular values vary little between draws, so a few are enough. */
  private static final int DRAWS_USED = 21;

  private Spectra() {}

  /**
   * Returns the largest singular value that unit noise alone gives a term's matrix: (sqrt(rows) +
   * sqrt(columns)) / sqrt(observed share).
   */
  public static double noiseEdge(int rows, int columns, double observedShare) {
    return (Math.sqrt(rows) + Math.sqrt(columns)) / Math.sqrt(observedShare);
  }

  /**
   * Returns a term's spectrum. A regression uses its posterior mean, in which the directions that
   * differ from draw to draw cancel. A low-rank term uses the median over draws, since its mean is
   * as large as the table.
   */
  static double[] of(DrawFit fit, int index) {
    Term term = fit.model().terms().get(index);
    double[] inverseSd = Arrays.stream(fit.noise().mean().data).map(sd -> 1 / sd).toArray();
    if (term.kind() != Term.Kind.LOW_RANK) {
      DMatrixRMaj mean = Matrices.scaleColumns(fit.term(term.name()).mean(), inverseSd);
      DMatrixRMaj x =
          term.predictors()
              .map(table -> centred(table, fit.model()))
              .orElseGet(() -> Matrices.filled(fit.model().responses().rows(), 1, 1));
      double[] values = Dense.svd(Dense.times(x, mean)).values();
      return Arrays.copyOf(values, Math.min(values.length, mean.numRows));
    }
    List<Draw> draws = fit.fullDraws();
    int used = Math.min(DRAWS_USED, draws.size());
    List<double[]> spectra =
        IntStream.range(0, used)
            .mapToObj(s -> draws.get(s * draws.size() / used).terms().get(index))
            .map(
                factors ->
                    Dense.singularValuesOfProduct(
                        Objects.requireNonNull(factors.left()),
                        Matrices.scaleRows(factors.right(), inverseSd)))
            .toList();
    double[] medians = new double[spectra.get(0).length];
    Arrays.setAll(
        medians,
        k -> spectra.stream().mapToDouble(values -> values[k]).sorted().toArray()[used / 2]);
    return medians;
  }

  static int rank(DrawFit fit, int index) {
    Table y = fit.model().responses();
    Term term = fit.model().terms().get(index);
    int rows =
        term.kind() == Term.Kind.LOW_RANK
            ? y.rows()
            : Math.min(y.rows(), term.predictors().map(Table::columns).orElse(1));
    double edge = noiseEdge(rows, y.columns(), (double) y.observations() / y.rows() / y.columns());
    return (int) Arrays.stream(of(fit, index)).filter(value -> value > edge).count();
  }

  // With an intercept in the model, the predictors' means belong to it.
  private static DMatrixRMaj centred(Table x, Model model) {
    boolean intercept = model.terms().stream().anyMatch(term -> term.kind() == Term.Kind.INTERCEPT);
    ColumnUnits units = ColumnUnits.of(x, intercept, false);
    DMatrixRMaj matrix = x.toMatrix();
    Arrays.setAll(matrix.data, k -> units.toWorking(k % matrix.numCols, matrix.data[k]));
    return matrix;
  }
}
