package org.rankwise.core.draws;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.special.Erf;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.screening.ModelScreen;
import org.rankwise.core.screening.Twins;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.model.Model;

/** Gives a hole in a duplicated variable its twin's value, in place of the model's guess. */
final class TwinFills {
  private final Model model;
  private final Twins twins;

  /** A censored twin holds a limit, which fills no hole. */
  private final Table measured;

  TwinFills(Model model) {
    this.model = model;
    twins = new Twins(model);
    measured = twins.isEmpty() ? model.responses() : ModelScreen.measured(model);
  }

  /** Corrects estimates of the fitted table. */
  Estimates over(Estimates guesses) {
    return twins.isEmpty() ? guesses : new Filled(guesses, model.responses()::get, measured::get);
  }

  /** Corrects estimates of new rows, whose columns are matched by name. */
  Estimates over(NewRowEstimates guesses, Table rows) {
    if (twins.columns().isEmpty()) {
      return guesses;
    }
    int[] place =
        guesses.columnNames().stream()
            .mapToInt(new Names(rows.columnNames())::positionOf)
            .toArray();
    Twins.CellValues observed =
        (i, j) -> place[j] == Names.ABSENT ? Double.NaN : rows.get(i, place[j]);
    return new Filled(
        guesses,
        observed,
        (i, j) -> guesses.isExact(i, j, observed.get(i, j)) ? observed.get(i, j) : Double.NaN);
  }

  /** Corrects an imputed table, so that twins agree even where all of them were missing. */
  Table over(Table completed) {
    if (twins.isEmpty()) {
      return completed;
    }
    Table y = model.responses();
    TableBuilder agreed = completed.blank();
    completed.forEach(
        (i, j, value) ->
            agreed.add(
                i,
                j,
                Double.isNaN(y.get(i, j))
                    ? twins
                        .at(i, j, measured::get)
                        .or(() -> twins.at(i, j, completed::get))
                        .map(known -> possible(known, j))
                        .orElse(value)
                    : value));
    return agreed.build();
  }

  private double possible(Twins.Known known, int column) {
    return model.likelihood().ofColumn(column) instanceof LinkLikelihood
        ? Math.max(0, Math.rint(known.value()))
        : known.value();
  }

  private final class Filled implements Estimates {
    private final Estimates guesses;
    private final Twins.CellValues observed;
    private final Twins.CellValues exact;

    Filled(Estimates guesses, Twins.CellValues observed, Twins.CellValues exact) {
      this.guesses = guesses;
      this.observed = observed;
      this.exact = exact;
    }

    @Override
    public List<String> rowNames() {
      return guesses.rowNames();
    }

    @Override
    public List<String> columnNames() {
      return guesses.columnNames();
    }

    @Override
    public DMatrixRMaj mean() {
      DMatrixRMaj mean = guesses.mean();
      int width = mean.numCols;
      Arrays.setAll(
          mean.data,
          k ->
              known(k / width, k % width)
                  .map(own -> possible(own, k % width))
                  .orElse(mean.data[k]));
      return mean;
    }

    @Override
    public Summary summary(int row, int column, double level) {
      Summary guess = guesses.summary(row, column, level);
      Optional<Twins.Known> known = known(row, column);
      if (known.isEmpty()) {
        return guess;
      }
      double value = possible(known.get(), column);
      double sd = Double.isNaN(guess.sd()) ? Double.NaN : known.get().sd();
      double reach = Math.sqrt(2) * Erf.erfInv(level) * sd;
      return new Summary(value, sd, value - reach, value + reach);
    }

    private Optional<Twins.Known> known(int row, int column) {
      return Double.isNaN(observed.get(row, column))
          ? twins.at(row, column, exact)
          : Optional.empty();
    }
  }
}
