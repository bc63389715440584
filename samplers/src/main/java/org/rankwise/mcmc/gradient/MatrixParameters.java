package org.rankwise.mcmc.gradient;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.ColumnUnits;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.mcmc.simulate.TermValue;
import org.rankwise.model.Term;
import org.rankwise.prior.Scale;
import org.rankwise.prior.SmoothPrior;

/**
 * M / unit entry by entry, then log(scale / unit) if the scale is learned. M is held on the
 * design's principal axes, where a diagonal metric can undo the correlation between predictors.
 */
final class MatrixParameters implements TermParameters {
  /** Above this many predictors the rotation would cost more than it saves. */
  private static final int MAX_ROTATED = 500;

  private final WorkingTerm term;
  private final SmoothPrior prior;
  private final int offset;
  private final int columns;
  private final DesignMatrix axes;

  /** Returns the parameters of a term with a smooth prior, which acts on its free entries alone. */
  static TermParameters of(WorkingTerm term, ColumnUnits responses, int offset) {
    boolean rowEffects = term.source().kind() == Term.Kind.ROW_EFFECTS;
    MatrixParameters free =
        new MatrixParameters(
            term, (SmoothPrior) term.prior(), offset, rowEffects ? 1 : term.columns().size());
    if (rowEffects) {
      return new PaddedParameters(term, free, term.rowEffectLoadings(responses));
    }
    return term.isWhole()
        ? free
        : new PaddedParameters(
            term, free, term.columns().pad(Matrices.identity(term.columns().size())));
  }

  private MatrixParameters(WorkingTerm term, SmoothPrior prior, int offset, int columns) {
    this.term = term;
    this.prior = prior;
    this.offset = offset;
    this.columns = columns;
    DesignMatrix design = term.design();
    axes =
        design.isIdentity() || design.width() > MAX_ROTATED
            ? DesignMatrix.identity(term.freeRows())
            : DesignMatrix.of(Dense.eigen(Dense.gram(design.matrix())).vectors());
  }

  @Override
  public int size() {
    return entries() + (prior.scale().isLearned() ? 1 : 0);
  }

  @Override
  public Factors factors(double[] position) {
    DMatrixRMaj right =
        Matrices.transpose(
            axes.times(TermParameters.read(position, offset, axes.width(), columns)));
    CommonOps_DDRM.scale(term.unit(), right);
    return new Factors(null, right);
  }

  @Override
  public double backward(double[] position, Factors factors, DMatrixRMaj score, double[] gradient) {
    Scale scale = prior.scale();
    double logScale =
        term.logScaleCentre() + (scale.isLearned() ? position[offset + entries()] : 0);
    double inverse = Math.exp(-logScale);
    DMatrixRMaj standard = factors.matrix();
    CommonOps_DDRM.scale(inverse, standard);
    DMatrixRMaj slope = standard.createLike();
    double value = prior.logDensity(standard, slope);
    if (scale.isLearned()) {
      double relative = position[offset + entries()];
      value += scale.law().logDensity(relative) - entries() * relative;
      gradient[offset + entries()] =
          scale.law().slope(relative) - entries() - Matrices.dot(slope, standard);
    }
    CommonOps_DDRM.add(term.unit(), score, term.unit() * inverse, slope, slope);
    System.arraycopy(axes.transposeTimes(slope).data, 0, gradient, offset, entries());
    return value;
  }

  @Override
  public DoubleStream run(TermValue value) {
    return DoubleStream.concat(
        Arrays.stream(axes.transposeTimes(value.free().get(0)).data),
        Arrays.stream(value.logScales()));
  }

  private int entries() {
    return axes.width() * columns;
  }
}
