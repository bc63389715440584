package org.rankwise.mcmc.gradient;

import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.mcmc.simulate.TermValue;

/**
 * A term whose free entries fill only part of its matrix: its own blocks or, for row effects, one
 * column that all responses share.
 *
 * @param spreader maps the free columns to the responses
 */
record PaddedParameters(WorkingTerm term, TermParameters free, DMatrixRMaj spreader)
    implements TermParameters {
  @Override
  public int size() {
    return free.size();
  }

  @Override
  public Factors factors(double[] position) {
    DMatrixRMaj compact = free.factors(position).matrix();
    return new Factors(term.design().isIdentity() ? term.rows().pad(compact) : compact, spreader);
  }

  @Override
  public double backward(double[] position, Factors factors, DMatrixRMaj score, double[] gradient) {
    DMatrixRMaj gathered = Dense.times(score, factors.right());
    return free.backward(
        position,
        free.factors(position),
        term.design().isIdentity() ? Matrices.rows(gathered, term.rows().indices()) : gathered,
        gradient);
  }

  @Override
  public DoubleStream run(TermValue value) {
    return free.run(value);
  }
}
