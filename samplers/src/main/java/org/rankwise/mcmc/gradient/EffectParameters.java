package org.rankwise.mcmc.gradient;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.mcmc.simulate.TermValue;
import org.rankwise.prior.EffectPrior;

/** M's free entries as standard normals, and then their columns' scales: the non-centred form. */
final class EffectParameters implements TermParameters {
  private final WorkingTerm term;
  private final int offset;
  private final int entries;
  private final ScaleCoordinates scales;

  EffectParameters(WorkingTerm term, EffectPrior prior, int offset) {
    this.term = term;
    this.offset = offset;
    entries = term.freeRows() * term.freeColumns();
    scales = new ScaleCoordinates(term, prior.columnScale(), offset + entries, term.freeColumns());
  }

  @Override
  public int size() {
    return entries + scales.size();
  }

  @Override
  public Factors factors(double[] position) {
    return Factors.ofFreeEntries(term, matrix(position));
  }

  @Override
  public double backward(double[] position, Factors factors, TermScore score, double[] gradient) {
    DMatrixRMaj byEntry = TermParameters.ofFreeEntries(term, score);
    double[] byNormal = Matrices.scaleColumns(byEntry, scales.values(position)).data;
    for (int at = 0; at < entries; at++) {
      gradient[offset + at] = byNormal[at] - position[offset + at];
    }
    return scales.backward(position, matrix(position), byEntry, gradient)
        - 0.5 * Matrices.dot(position, offset, position, offset, entries);
  }

  @Override
  public double[] scale(double[] position) {
    return TermValue.reportedScales(term, scales.values(position));
  }

  @Override
  public DoubleStream run(TermValue value) {
    return DoubleStream.concat(
        Arrays.stream(value.free().get(0).data), Arrays.stream(value.logScales()));
  }

  private DMatrixRMaj matrix(double[] position) {
    return Matrices.scaleColumns(
        TermParameters.read(position, offset, term.freeRows(), term.freeColumns()),
        scales.values(position));
  }
}
