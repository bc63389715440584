package org.rankwise.core.draws;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.problem.ColumnUnits;
import org.rankwise.core.problem.Links;
import org.rankwise.core.problem.Preparation;
import org.rankwise.core.problem.Scope;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Table;
import org.rankwise.fit.Components;
import org.rankwise.model.Term;

/** A term's contribution in units of the noise: its singular values and the rank they imply. */
public final class Spectra {
  /** Singular values vary little between draws, so a few are enough. */
  private static final int DRAWS_USED = 11;

  /** In a point estimate, singular values below this share of the largest are rounding error. */
  private static final double ROUNDING = 1e-9;

  /** Rounds of subspace iteration. Noise cancels in the mean, so the gap is wide and few do. */
  private static final int ROUNDS = 2;

  private final DrawFit fit;
  private final int index;
  private final Term term;
  private final Table y;
  private final DMatrixRMaj inverseSd;
  private final Supplier<double[]> knownValues = new Lazy<>(this::findValues);

  Spectra(DrawFit fit, int index) {
    this.fit = fit;
    this.index = index;
    term = fit.model().terms().get(index);
    y = fit.model().responses();
    inverseSd =
        Links.anyIn(fit.model().likelihood()) ? LinkScale.noiseSds(fit) : fit.noise().mean();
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
  private double[] findValues() {
    if (!TermShape.hasRowFactors(term)) {
      return whitenedMean().values();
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

  double[] values() {
    return knownValues.get().clone();
  }

  int rank() {
    double[] values = values();
    double floor = fit.fullDraws().size() == 1 && values.length > 0 ? ROUNDING * values[0] : edge();
    return (int) Arrays.stream(values).filter(value -> value > floor).count();
  }

  /** Decomposes the posterior mean, which no rotation of the factors between draws can blur. */
  Components components() {
    Svd svd = whitenedMean();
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

  double edge() {
    int rows = Scope.ofRows(term, y).size();
    int width = Math.min(rows, TermShape.freeSize(term, y)[0]);
    return noiseEdge(
        width, Scope.ofColumns(term, y).size(), (double) y.observations() / y.rows() / y.columns());
  }

  /** Decomposes the posterior mean of the contribution, without forming it. */
  private Svd whitenedMean() {
    if (!TermShape.hasRowFactors(term)) {
      List<Factors> draws = fit.lightDraws().stream().map(draw -> draw.terms().get(index)).toList();
      DMatrixRMaj mean =
          new TermEstimates(TermShape.rowNames(term, y), y.columnNames(), draws).mean();
      return whitened(new Factors(centredDesign(), Matrices.transpose(mean)));
    }
    Svd svd = whitened(fit.fullDraws().get(0).terms().get(index));
    for (int round = 0; round < ROUNDS && fit.fullDraws().size() > 1; round++) {
      DMatrixRMaj scores = Dense.svd(meanTimes(svd.right(), false)).left();
      Svd small = Dense.svd(meanTimes(scores, true));
      svd = new Svd(Dense.times(scores, small.right()), small.values(), small.left());
    }
    return svd;
  }

  /** Multiplies by the whitened posterior mean, or by its transpose, one row set at a time. */
  private DMatrixRMaj meanTimes(DMatrixRMaj block, boolean transposed) {
    DMatrixRMaj product = new DMatrixRMaj(transposed ? y.columns() : y.rows(), block.numCols);
    double weight = 1.0 / fit.fullDraws().size();
    for (int set : Scope.ofRows(term, y).sets().stream().toArray()) {
      int from = y.rowSets().from(set);
      int to = y.rowSets().to(set);
      double[] perSd = Matrices.rows(inverseSd, set, set + 1).data;
      DMatrixRMaj given =
          transposed ? Matrices.rows(block, from, to) : Matrices.scaleRows(block, perSd);
      DMatrixRMaj sum = new DMatrixRMaj(transposed ? y.columns() : to - from, block.numCols);
      for (Draw draw : fit.fullDraws()) {
        Factors factors = draw.terms().get(index);
        DMatrixRMaj all = factors.features(null);
        DMatrixRMaj left = to - from == all.numRows ? all : Matrices.rows(all, from, to);
        DMatrixRMaj right = factors.right();
        Dense.addTimes(
            weight, transposed ? right : left, Dense.inner(transposed ? left : right, given), sum);
      }
      if (transposed) {
        CommonOps_DDRM.addEquals(product, Matrices.scaleRows(sum, perSd));
      } else {
        CommonOps_DDRM.insert(sum, product, from, 0);
      }
    }
    return product;
  }

  private Svd whitened(Factors factors) {
    Factors scaled = factors.scaledBySets(y.rowSets(), inverseSd);
    return Dense.svdOfProduct(Objects.requireNonNull(scaled.left()), scaled.right());
  }

  // With an intercept in the model, the predictors' means belong to it.
  private DMatrixRMaj centredDesign() {
    DMatrixRMaj matrix = MeanSurface.designOf(term, y).matrix();
    if (term.predictors().isPresent()
        && term.actsEverywhere()
        && Preparation.wholeIntercept(fit.model()).isPresent()) {
      double[] centre = ColumnUnits.of(term.predictors().orElseThrow(), true, false).centre();
      Arrays.setAll(matrix.data, k -> matrix.data[k] - centre[k % matrix.numCols]);
    }
    return matrix;
  }
}
