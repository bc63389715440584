package org.rankwise.mcmc.gradient;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.SideParameters;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.data.Table;
import org.rankwise.mcmc.simulate.TermValue;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.SidePrior;

/**
 * The left side, the right side, and then the right side's scales. The form is non-centred, so a
 * fading column makes no funnel. Entries outside the term's blocks stay in the vector, as plain
 * standard normals.
 */
final class FactorParameters implements TermParameters {
  private final WorkingTerm term;
  private final double leftSd;
  private final SideCoordinates left;
  private final SideCoordinates right;
  private final ScaleCoordinates scales;
  private final int size;

  FactorParameters(WorkingTerm term, FactorPrior prior, int offset, int rank) {
    this.term = term;
    leftSd = Math.sqrt(prior.leftVariance(term.design().predictors()));
    SidePrior rows = prior.rowSide();
    SidePrior columns = prior.columnSide();
    left =
        new SideCoordinates(
            rows,
            () -> SideParameters.ofRows(term, rows, rank),
            offset,
            term.design().width(),
            rank);
    right =
        new SideCoordinates(
            columns,
            () -> SideParameters.ofColumns(term, columns, rank),
            left.end(),
            term.width(),
            rank);
    scales = new ScaleCoordinates(term, prior.columnScale(), right.end(), rank);
    size = right.end() + scales.size() - offset;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Factors factors(double[] position) {
    DMatrixRMaj across = term.columnDesign();
    DMatrixRMaj loadings = loadings(position);
    return new Factors(
        maskRows(Matrices.scaled(left.entries(position), leftSd)),
        across == null ? term.columns().mask(loadings) : Dense.times(across, loadings));
  }

  @Override
  public double backward(double[] position, Factors factors, TermScore score, double[] gradient) {
    DMatrixRMaj across = term.columnDesign();
    DMatrixRMaj byLeft = maskRows(score.times(factors.right()));
    DMatrixRMaj byRight = score.transposeTimes(factors.features(null));
    DMatrixRMaj byLoadings =
        across == null ? term.columns().mask(byRight) : Dense.inner(across, byRight);
    return left.backward(position, Matrices.scaled(byLeft, leftSd), gradient)
        + right.backward(
            position, Matrices.scaleColumns(byLoadings, scales.values(position)), gradient)
        + scales.backward(
            position, across == null ? factors.right() : loadings(position), byLoadings, gradient);
  }

  @Override
  public double[] scale(double[] position) {
    return new double[] {scales.shared(position)};
  }

  @Override
  public List<ParameterBlock> sideParameters(double[] position, Table responses) {
    return TermValue.named(term, left.parameters(position), right.parameters(position), responses);
  }

  @Override
  public DoubleStream run(TermValue value) {
    return Stream.of(
            value.free().get(0).data,
            value.sides().get(0).coordinates(),
            value.free().get(1).data,
            value.sides().get(1).coordinates(),
            value.logScales())
        .flatMapToDouble(Arrays::stream);
  }

  private DMatrixRMaj loadings(double[] position) {
    return Matrices.scaleColumns(right.entries(position), scales.values(position));
  }

  private DMatrixRMaj maskRows(DMatrixRMaj matrix) {
    return term.design().isIdentity() ? term.rows().mask(matrix) : matrix;
  }
}
