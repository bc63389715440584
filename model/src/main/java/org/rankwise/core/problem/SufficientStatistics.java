package org.rankwise.core.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.prior.EffectPrior;

/**
 * What a Gaussian likelihood needs of the data when every term has a known design. With X the
 * designs side by side and O_j the rows where response j is observed, G_j = X'X and h_j = X'y over
 * O_j. Nothing that uses them touches the rows again. Immutable.
 */
public final class SufficientStatistics {
  /** The most entries that the G_j may hold together. */
  private static final long MAX_ENTRIES = 8_000_000;

  private final DMatrixRMaj design;
  private final List<DMatrixRMaj> grams = new ArrayList<>();
  private final DMatrixRMaj crossProducts;
  private final double[] squares;

  private SufficientStatistics(Problem problem) {
    Cells cells = problem.cells();
    design =
        Matrices.beside(
            cells.rows(), problem.terms().stream().map(term -> term.design().matrix()).toList());
    DMatrixRMaj complete = Dense.gram(design);
    for (int j = 0; j < cells.columns(); j++) {
      boolean whole = !cells.hasRepeats() && cells.byColumn().size(j) == cells.rows();
      grams.add(whole ? complete : Dense.gram(Matrices.rows(design, cells.byColumn().observed(j))));
    }
    crossProducts = cells.transposeTimes(cells.values(), design);
    squares = new double[cells.columns()];
    for (int cell = 0; cell < cells.count(); cell++) {
      squares[cells.column(cell)] += cells.values()[cell] * cells.values()[cell];
    }
  }

  /**
   * Returns the statistics, where the model allows them and they are smaller work than the rows.
   */
  public static Optional<SufficientStatistics> of(Problem problem) {
    long width = problem.terms().stream().mapToLong(term -> term.design().width()).sum();
    boolean suits =
        problem.isPlainGaussian()
            && problem.terms().stream()
                .noneMatch(
                    term ->
                        term.design().selects()
                            || term.columnDesign() != null
                            || term.prior() instanceof EffectPrior
                            || !term.isWhole())
            && problem.model().responses().rowSets().count() == 1
            && problem.model().responses().columnSets().count() == 1
            && width <= 2L * problem.cells().rows()
            && width * width * problem.cells().columns() <= MAX_ENTRIES;
    return suits ? Optional.of(new SufficientStatistics(problem)) : Optional.empty();
  }

  /** Returns X. */
  public DesignMatrix design() {
    return DesignMatrix.of(design);
  }

  /** Returns the number of columns of X. */
  public int width() {
    return design.numCols;
  }

  /** Returns a copy of h_j. */
  public double[] crossProducts(int response) {
    return Matrices.rows(crossProducts, response, response + 1).data;
  }

  /** Returns G_j. Callers must not change it. */
  public DMatrixRMaj gram(int response) {
    return grams.get(response);
  }

  /**
   * Sets {@code score} to X'(y - X c) over O_j and returns the residual sum of squares, where c is
   * row j of {@code coefficients}.
   */
  public double score(int response, DMatrixRMaj coefficients, double[] score) {
    int from = response * width();
    Matrices.timesVector(grams.get(response), coefficients.data, from, score);
    double residual = squares[response];
    for (int k = 0; k < width(); k++) {
      score[k] = crossProducts.data[from + k] - score[k];
      residual -= coefficients.data[from + k] * (crossProducts.data[from + k] + score[k]);
    }
    return Math.max(residual, 0);
  }
}
