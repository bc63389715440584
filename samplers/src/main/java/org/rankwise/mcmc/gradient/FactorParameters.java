package org.rankwise.mcmc.gradient;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.mcmc.simulate.TermValue;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Scale;

/**
 * Both factors as standard normals, then the learned log column scales, then the learned log shared
 * scale. The form is non-centred, so a fading column makes no funnel.
 */
record FactorParameters(WorkingTerm term, FactorPrior prior, int offset, int columns, int rank)
    implements TermParameters {
  @Override
  public int size() {
    return sharedAt() + (prior.scale().isLearned() ? 1 : 0) - offset;
  }

  @Override
  public Factors factors(double[] position) {
    return new Factors(
        left(position),
        term.columns()
            .mask(
                Matrices.scaleColumns(
                    TermParameters.read(position, rightAt(), columns, rank), scales(position))));
  }

  @Override
  public double backward(double[] position, Factors factors, DMatrixRMaj score, double[] gradient) {
    double[] leftScore = maskRows(Dense.times(score, factors.right())).data;
    double[] rightScore = term.columns().mask(Dense.inner(score, factors.features(null))).data;
    double[] scales = scales(position);
    double[] scaleScore = new double[rank];
    double leftSd = leftSd();
    for (int k = 0; k < leftScore.length; k++) {
      gradient[offset + k] = leftSd * leftScore[k] - position[offset + k];
    }
    for (int k = 0; k < rightScore.length; k++) {
      gradient[rightAt() + k] = scales[k % rank] * rightScore[k] - position[rightAt() + k];
      scaleScore[k % rank] += rightScore[k] * factors.right().data[k];
    }
    double value = -0.5 * Matrices.dot(position, offset, position, offset, scalesAt() - offset);
    for (int k = 0; k < sharedAt() - scalesAt(); k++) {
      value += prior.columnScale().law().logDensity(position[scalesAt() + k]);
      gradient[scalesAt() + k] =
          scaleScore[k] + prior.columnScale().law().slope(position[scalesAt() + k]);
    }
    if (prior.scale().isLearned()) {
      value += prior.scale().law().logDensity(position[sharedAt()]);
      gradient[sharedAt()] =
          Arrays.stream(scaleScore).sum() + prior.scale().law().slope(position[sharedAt()]);
    }
    return value;
  }

  @Override
  public DoubleStream run(TermValue value) {
    return Stream.of(value.free().get(0).data, value.free().get(1).data, value.logScales())
        .flatMapToDouble(Arrays::stream);
  }

  private DMatrixRMaj left(double[] position) {
    return maskRows(
        Matrices.scaled(
            TermParameters.read(position, offset, term.design().width(), rank), leftSd()));
  }

  // Parameters outside the term's blocks stay in the vector, as plain standard normals.
  private DMatrixRMaj maskRows(DMatrixRMaj left) {
    return term.design().isIdentity() ? term.rows().mask(left) : left;
  }

  private double[] scales(double[] position) {
    double shared =
        Math.exp(term.logScaleCentre() + (prior.scale().isLearned() ? position[sharedAt()] : 0));
    Scale own = prior.columnScale();
    double[] scales = new double[rank];
    Arrays.setAll(
        scales, k -> shared * (own.isLearned() ? Math.exp(position[scalesAt() + k]) : own.value()));
    return scales;
  }

  private double leftSd() {
    return Math.sqrt(prior.leftVariance(term.design().predictors()));
  }

  private int rightAt() {
    return offset + term.design().width() * rank;
  }

  private int scalesAt() {
    return rightAt() + columns * rank;
  }

  private int sharedAt() {
    return scalesAt() + (prior.columnScale().isLearned() ? rank : 0);
  }
}
