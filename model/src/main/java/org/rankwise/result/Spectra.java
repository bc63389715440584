package org.rankwise.result;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Table;
import org.rankwise.fit.Components;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Matrices;
import org.rankwise.linalg.Svd;
import org.rankwise.model.Term;
import org.rankwise.problem.ColumnUnits;
import org.rankwise.problem.Preparation;
import org.rankwise.problem.Scope;

/** A term's contribution in units of the noise: its singular values and the rank they imply. */
public final class Spectra {
  /** Singular values vary little between draws, so a few are enough. */
  private static final int DRAWS_USED = 11;

  /** In a point estimate, singular values below this share of the largest are rounding error. */
  private static final double ROUNDING = 1e-9;

  /** The largest table for which the posterior mean of a low-rank term is formed. */
  private static final long MAX_FORMED_CELLS = 20_000_000;

  private final DrawFit fit;
  private final int index;
  private final Term term;
  private final Table y;
  private final DMatrixRMaj inverseSd;

  Spectra(DrawFit fit, int index) {
    this.fit = fit;
    this.index = index;
    term = fit.model().terms().get(index);
    y = fit.model().responses();
    inverseSd = fit.noise().mean();
    CommonOps_DDRM.divide(1, inverseSd);
  }

  /**
   * Returns the largest singular value that unit noise alone gives a term's matrix: (sqrt(rows) +
   * sqrt(columns)) / sqrt(observed share).
   */
  public static double noiseEdge(int rows, int columns, double observedShare) {
    return (Math.sqrt(rows) + Math.sqrt(columns)) / Math.sqrt(observedShare);
  }

  /**
   * A regression uses its posterior mean, in which the directions that differ from draw to draw
   * cancel. A low-rank term uses the median over draws, since its mean is as large as the table.
   */
  double[] values() {
    if (!term.kind().hasRowFactors()) {
      return whitened(meanFactors()).values();
    }
    List<Draw> draws = fit.fullDraws();
    int used = Math.min(DRAWS_USED, draws.size());
    List<double[]> spectra =
        IntStream.range(0, used)
            .mapToObj(s -> whitened(draws.get(s * draws.size() / used).terms().get(index)).values())
            .toList();
    double[] medians = new double[spectra.get(0).length];
    Arrays.setAll(
        medians,
        k -> spectra.stream().mapToDouble(values -> values[k]).sorted().toArray()[used / 2]);
    return medians;
  }

  int rank() {
    double[] values = values();
    double floor = fit.fullDraws().size() == 1 && values.length > 0 ? ROUNDING * values[0] : edge();
    return (int) Arrays.stream(values).filter(value -> value > floor).count();
  }

  /** Decomposes the posterior mean, which no rotation of the factors between draws can blur. */
  Components components() {
    Svd svd = whitened(meanFactors());
    svd = svd.truncated(Math.min(rank(), svd.values().length));
    for (int k = 0; k < svd.values().length; k++) {
      // Signs are arbitrary, so each component's largest loading is made positive.
      double[] loadings = Matrices.column(svd.right(), k);
      double sign =
          Arrays.stream(loadings).max().orElse(0) >= -Arrays.stream(loadings).min().orElse(0)
              ? 1
              : -1;
      Matrices.scaleColumn(svd.left(), k, sign);
      Matrices.scaleColumn(svd.right(), k, sign);
    }
    return new Components(svd.left(), svd.values(), svd.right());
  }

  private double edge() {
    int rows = Scope.ofRows(term, y).size();
    int width =
        term.kind().hasRowFactors()
            ? rows
            : Math.min(rows, term.predictors().map(Table::columns).orElse(1));
    return noiseEdge(
        width, Scope.ofColumns(term, y).size(), (double) y.observations() / y.rows() / y.columns());
  }

  /** Returns the contribution's posterior mean, or its first draw for a table too large to form. */
  private Factors meanFactors() {
    if (!term.kind().hasRowFactors()) {
      return new Factors(centredDesign(), Matrices.transpose(fit.term(term.name()).mean()));
    }
    if (fit.fullDraws().size() == 1 || (long) y.rows() * y.columns() > MAX_FORMED_CELLS) {
      return fit.fullDraws().get(0).terms().get(index);
    }
    Svd mean = Dense.svd(fit.term(term.name()).mean());
    return new Factors(mean.left(), Matrices.scaleColumns(mean.right(), mean.values()));
  }

  private Svd whitened(Factors factors) {
    Factors scaled = factors.scaledBySets(y.rowSets(), inverseSd);
    return Dense.svdOfProduct(Objects.requireNonNull(scaled.left()), scaled.right());
  }

  // With an intercept in the model, the predictors' means belong to it.
  private DMatrixRMaj centredDesign() {
    DMatrixRMaj matrix = MeanSurface.designOf(term, y);
    if (term.kind() == Term.Kind.REGRESSION
        && term.actsEverywhere()
        && Preparation.wholeIntercept(fit.model()).isPresent()) {
      double[] centre = ColumnUnits.of(term.predictors().orElseThrow(), true, false).centre();
      Arrays.setAll(matrix.data, k -> matrix.data[k] - centre[k % matrix.numCols]);
    }
    return matrix;
  }
}
