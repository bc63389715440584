package org.rankwise.mcmc.gibbs.state;

import java.util.List;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.problem.EntryLaw;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.SideParameters;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.kernel.Slice;
import org.rankwise.prior.SidePrior;

/** A side whose prior gives each entry a mean and a precision, and moves its own parameters. */
public sealed class EntrywiseSide implements SideState permits LinearSideState {
  public final SideParameters values;
  private final SidePrior prior;
  private final String prefix;
  private final List<String> rowNames;
  private @Nullable EntryLaw law;

  EntrywiseSide(SidePrior prior, SideParameters values, String prefix, List<String> rowNames) {
    this.prior = prior;
    this.values = values;
    this.prefix = prefix;
    this.rowNames = rowNames;
  }

  @Override
  public EntryLaw law() {
    if (law == null) {
      law = formLaw();
    }
    return law;
  }

  @Override
  public void update(Supplier<DMatrixRMaj> entries, Rng rng) {
    prior.move(new View(entries.get(), rng), rng);
    valuesChanged();
  }

  @Override
  public List<ParameterBlock> parameters() {
    return values.named(prefix, rowNames);
  }

  @Override
  public void grow(int rank) {
    values.resize(rank);
    valuesChanged();
  }

  @Override
  public void saveOrRestore(Checkpoint checkpoint) {
    double[] held = values.coordinates();
    values.resize(checkpoint.count(values.factors()));
    values.read(checkpoint.array(held), 0);
    valuesChanged();
  }

  /** Must follow any change to the values. */
  public void valuesChanged() {
    law = null;
  }

  EntryLaw formLaw() {
    return checked(values.law(), prior);
  }

  private static EntryLaw checked(EntryLaw law, SidePrior prior) {
    for (int at = 0; at < law.means().data.length; at++) {
      double precision = law.precisions().data[at];
      if (!(precision > 0 && Double.isFinite(precision + law.means().data[at]))) {
        throw new ArithmeticException(
            "The side prior (%s) gave row %d the mean %s and the precision %s. Both must be finite, and the precision positive."
                .formatted(prior, at / law.means().numCols + 1, law.means().data[at], precision));
      }
    }
    return law;
  }

  private final class View implements SidePrior.State {
    private final DMatrixRMaj entries;
    private final Rng rng;

    View(DMatrixRMaj entries, Rng rng) {
      this.entries = entries;
      this.rng = rng;
    }

    @Override
    public int[] rows() {
      return values.rows().clone();
    }

    @Override
    public int factors() {
      return values.factors();
    }

    @Override
    public double entry(int row, int factor) {
      return entries.get(row, factor);
    }

    @Override
    public double[] get(String parameter, int row, int factor) {
      return values.get(values.indexOf(parameter), row, factor);
    }

    @Override
    public void set(String parameter, int row, int factor, double... numbers) {
      values.set(values.indexOf(parameter), row, factor, numbers);
    }

    @Override
    public void slice(String parameter) {
      values.moveEach(
          values.indexOf(parameter),
          entries,
          (density, start) -> Slice.step(density, start, 1, rng));
    }
  }
}
