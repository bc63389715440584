package org.rankwise.mcmc.gibbs.state;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.EarlierFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.TermShape;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.ColumnScales;
import org.rankwise.prior.EffectPrior;

/**
 * A term R M C' with independent normal entries that is not held as features times a right side,
 * since that would cost rows x groups or leave neither side free. To the other moves it has no
 * columns, and is a known part of each cell's mean.
 */
public final class EffectState extends TermState {
  /** M', with a row for each column of M. */
  public DMatrixRMaj transposed;

  /** The scales of M's free columns. */
  public final ColumnScales scales;

  public final int[] freeRows;
  public final int[] freeColumns;

  EffectState(WorkingTerm term) {
    super(term, new DMatrixRMaj(term.columns().length(), 0));
    transposed = new DMatrixRMaj(term.width(), term.design().width());
    freeRows =
        term.design().isIdentity()
            ? term.rows().indices()
            : IntStream.range(0, term.freeRows()).toArray();
    freeColumns =
        term.columnDesign() == null
            ? term.columns().indices()
            : IntStream.range(0, term.width()).toArray();
    scales =
        new ColumnScales(
            term.prior().scale(),
            TermShape.normalColumns(term.prior()).orElseThrow(),
            term.logScaleCentre(),
            freeColumns.length);
  }

  /** Tells whether a term whose prior has no factors is held in this way. */
  public static boolean suits(WorkingTerm term) {
    boolean bothDesigned = term.columnDesign() != null && !term.design().isIdentity();
    return term.prior() instanceof EffectPrior
        || (TermShape.normalColumns(term.prior()).isPresent()
            && (term.design().isGrouped() || bothDesigned));
  }

  /** Tells whether M holds an effect for each group and each response of the whole table. */
  public boolean isByGroupAndResponse() {
    return term.design().isGrouped() && term.columnDesign() == null && term.isWhole();
  }

  /** Returns the prior precision of the entries in each column of M, and 0 outside the term. */
  public double[] precisions() {
    double[] precisions = new double[transposed.numRows];
    IntStream.range(0, freeColumns.length)
        .forEach(n -> precisions[freeColumns[n]] = Math.exp(-2 * scales.logs[n]));
    return precisions;
  }

  /** Adds the term at each cell. */
  public void addTo(Cells cells, double[] sums) {
    Factors factors = factors();
    term.design().addAt(cells, factors.left(), factors.right(), sums);
  }

  /** Multiplies free column number n of M, and its scale, by exp(logFactor). */
  public void rescale(int n, double logFactor) {
    double factor = Math.exp(logFactor);
    for (int at = freeColumns[n] * transposed.numCols;
        at < (freeColumns[n] + 1) * transposed.numCols;
        at++) {
      transposed.data[at] *= factor;
    }
    scales.logs[n] += logFactor;
  }

  @Override
  public DMatrixRMaj features() {
    return new DMatrixRMaj(term.rows().length(), 0);
  }

  @Override
  public void drawHyperparameters(Rng rng) {
    int length = transposed.numCols;
    double[] squares =
        Arrays.stream(freeColumns)
            .mapToDouble(
                j -> Matrices.dot(transposed.data, j * length, transposed.data, j * length, length))
            .toArray();
    scales.draw(freeRows.length, squares, new double[squares.length], rng);
  }

  @Override
  public void startAt(EarlierFit earlier) {}

  @Override
  public Factors factors() {
    DMatrixRMaj across = term.columnDesign();
    return across == null
        ? new Factors(null, transposed)
        : new Factors(Matrices.transpose(transposed), across);
  }

  @Override
  double[] scale() {
    if (!scales.learnsEach()) {
      return new double[] {Math.exp(scales.logs[0])};
    }
    return Arrays.stream(precisions()).map(precision -> 1 / Math.sqrt(precision)).toArray();
  }

  @Override
  void saveOrRestore(Checkpoint checkpoint) {
    transposed = checkpoint.matrix(transposed);
    scales.saveOrRestore(checkpoint);
  }
}
