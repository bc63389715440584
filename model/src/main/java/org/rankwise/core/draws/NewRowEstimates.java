package org.rankwise.core.draws;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.Links;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.NewRows;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.AugmentedLikelihood;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.likelihood.SmoothLikelihood;
import org.rankwise.model.Design;
import org.rankwise.model.Model;

/** New observations of rows that were not fitted, given the cells of them that are observed. */
final class NewRowEstimates implements Estimates {
  private final DrawFit fit;
  private final Predictive predictive;
  private final List<String> rowNames;
  private final Cells cells;
  private final MeanSurface known;
  private final int[] knownRow;
  private final @Nullable CellLikelihood limits;
  private final Map<Thread, Visited> visited = Collections.synchronizedMap(new WeakHashMap<>());

  /** A thread's last row, whose cells share nearly all their work. */
  private record Visited(int index, NewRow row) {}

  /** Takes rows with observations, and for each the row of {@code given} that describes it. */
  NewRowEstimates(DrawFit fit, Predictive predictive, Table rows, NewRows given, int[] knownRow) {
    this.fit = fit;
    this.predictive = predictive;
    this.knownRow = knownRow;
    rowNames = given.observed().isPresent() ? given.ids() : rows.rowNames();
    Model model = fit.model();
    known = NewRowSurface.of(model, given);
    Table matched = inFittedColumns(rows, model);
    Likelihood base =
        model.likelihood() instanceof CellLikelihood own ? own.base() : model.likelihood();
    List<Table> bounds =
        given.limits().stream().map(table -> inFittedColumns(table, model)).toList();
    limits =
        bounds.isEmpty()
            ? null
            : (CellLikelihood) Likelihoods.censored(base, bounds.get(0), bounds.get(1));
    if (matched.observations() > 0) {
      requireUsable(matched, limits == null ? base : limits, model);
    }
    cells = new Cells(matched);
  }

  /** Returns the place of each row among the predictors, which are matched by name. */
  static int[] placesOf(Table rows, Table predictors) {
    Names given = new Names(predictors.rowNames());
    List<String> lacking = given.lacking(rows.rowNames());
    if (!lacking.isEmpty()) {
      throw new BadInputException(
          "%d of the new rows have no predictors, the first being '%s'. Give them under the same row names."
              .formatted(lacking.size(), lacking.get(0)));
    }
    return rows.rowNames().stream().mapToInt(given::positionOf).toArray();
  }

  @Override
  public List<String> rowNames() {
    return rowNames;
  }

  @Override
  public List<String> columnNames() {
    return fit.model().responses().columnNames();
  }

  @Override
  public DMatrixRMaj mean() {
    DMatrixRMaj mean = new DMatrixRMaj(cells.rows(), cells.columns());
    Arrays.setAll(
        mean.data,
        k -> predictive.estimate(row(k / mean.numCols).law(k % mean.numCols, predictive)));
    return mean;
  }

  @Override
  public Summary summary(int row, int column, double level) {
    CellLaw law = row(row).law(column, predictive);
    return predictive.summary(
        law, predictive.estimate(law), level, rowNames.get(row).hashCode(), column);
  }

  /** Tells whether an observation is its cell's value, and not a limit. */
  boolean isExact(int row, int column, double observed) {
    return limits == null || limits.isExact(row, column, observed);
  }

  private NewRow row(int index) {
    Visited last = visited.get(Thread.currentThread());
    if (last == null || last.index() != index) {
      int[] start = cells.byRow().start();
      NewRow row =
          new NewRow(
              fit,
              new NewRow.Observed(
                  cells.byRow().observed(index),
                  Arrays.copyOfRange(cells.values(), start[index], start[index + 1]),
                  limits,
                  index),
              draw -> known.block(draw, knownRow[index], 1).data,
              new UnknownEffects(fit.model(), known.ungrouped(knownRow[index])),
              Rng.stream(1, rowNames.get(index).hashCode()));
      last = new Visited(index, row);
      visited.put(Thread.currentThread(), last);
    }
    return last.row();
  }

  private static Table inFittedColumns(Table rows, Model model) {
    List<String> fitted = model.responses().columnNames();
    int[] position = rows.columnNames().stream().mapToInt(new Names(fitted)::positionOf).toArray();
    if (Arrays.stream(position).allMatch(at -> at == Names.ABSENT)) {
      throw new BadInputException(
          "The new rows share no column with the fit: they have names like '%s' and it has names like '%s'. Use the fitted names."
              .formatted(rows.columnNames().get(0), fitted.get(0)));
    }
    TableBuilder builder = Table.builder(rows.rowNames(), fitted).allowRepeats();
    rows.forEach(
        (i, j, value) -> {
          if (position[j] != Names.ABSENT) {
            builder.add(i, position[j], value);
          }
        });
    return builder.build();
  }

  private static void requireUsable(Table rows, Likelihood chosen, Model model) {
    // A model refuses, and locates, any value that its likelihood cannot produce.
    Likelihood likelihood = Model.of(rows).likelihood(chosen).likelihood();
    boolean sampled =
        Links.members(likelihood).stream()
            .allMatch(
                own ->
                    own instanceof LinkLikelihood
                        || (own instanceof AugmentedLikelihood && own instanceof SmoothLikelihood));
    if (!(likelihood instanceof GaussianMixtureLikelihood || sampled)
        && model.terms().stream().anyMatch(term -> term.rowDesign() instanceof Design.Grouping)) {
      throw new BadInputException(
          "A new row's factors can be inferred only under a likelihood that Gibbs can run and that has slopes, not under "
              + likelihood
              + ". Add the rows to the data and fit again.");
    }
  }
}
