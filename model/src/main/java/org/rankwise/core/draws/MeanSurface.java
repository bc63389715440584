package org.rankwise.core.draws;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.Scope;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.model.Model;
import org.rankwise.model.Term;

/** The sum of some of a model's terms, over the fitted rows or over new ones, for any draw. */
public final class MeanSurface {
  private final int rows;
  private final int columns;
  private final List<Part> parts = new ArrayList<>();

  /** A term and its design; a low-rank term has none. */
  private record Part(int term, @Nullable DMatrixRMaj design) {}

  private MeanSurface(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** Returns the sum of the chosen terms over the rows that were fitted. */
  public static MeanSurface ofFittedRows(Model model, Predicate<Term> chosen) {
    MeanSurface surface = new MeanSurface(model.responses().rows(), model.responses().columns());
    for (int t = 0; t < model.terms().size(); t++) {
      Term term = model.terms().get(t);
      if (chosen.test(term)) {
        surface.parts.add(
            new Part(t, term.kind().hasRowFactors() ? null : designOf(term, model.responses())));
      }
    }
    return surface;
  }

  /** Returns the sum of all but the low-rank terms over new rows, matching predictors by name. */
  public static MeanSurface ofNewRows(Model model, Table predictors) {
    if (model.responses().rowSets().count() > 1) {
      throw new BadInputException(
          "New rows cannot be placed in a table with several row sets. Add them to their block with their responses missing, and fit again.");
    }
    MeanSurface surface = new MeanSurface(predictors.rows(), model.responses().columns());
    for (int t = 0; t < model.terms().size(); t++) {
      Term term = model.terms().get(t);
      if (!term.kind().hasRowFactors()) {
        surface.parts.add(
            new Part(
                t, surface.design(term.predictors().map(x -> newPredictors(term, predictors)))));
      }
    }
    return surface;
  }

  /** Returns the design of an intercept or a regression, zero outside the term's rows. */
  public static DMatrixRMaj designOf(Term term, Table responses) {
    return Scope.ofRows(term, responses)
        .mask(
            term.predictors()
                .map(Table::toMatrix)
                .orElseGet(() -> Matrices.filled(responses.rows(), 1, 1)));
  }

  /** Returns the sum of all terms under a draw, at each of some cells of the fitted table. */
  public static double[] atCells(Model model, Draw draw, Cells cells) {
    List<DMatrixRMaj> features =
        ofFittedRows(model, term -> true).parts.stream()
            .map(part -> draw.terms().get(part.term()).features(part.design()))
            .toList();
    double[] means = new double[cells.count()];
    cells.product(
        Matrices.beside(cells.rows(), features),
        Matrices.beside(cells.columns(), draw.terms().stream().map(Factors::right).toList()),
        means);
    return means;
  }

  /** Returns the mean of one cell under a draw. */
  public double at(Draw draw, int row, int column) {
    double sum = 0;
    for (Part part : parts) {
      Factors factors = draw.terms().get(part.term());
      DMatrixRMaj x = part.design();
      if (x == null) {
        sum += factors.entry(row, column);
      } else if (factors.left() == null) {
        sum +=
            Matrices.dot(
                x.data, row * x.numCols, factors.right().data, column * x.numCols, x.numCols);
      } else {
        for (int k = 0; k < x.numCols; k++) {
          sum += x.data[row * x.numCols + k] * factors.entry(k, column);
        }
      }
    }
    return sum;
  }

  /** Returns the means of {@code count} adjacent rows under a draw. */
  public DMatrixRMaj block(Draw draw, int from, int count) {

    DMatrixRMaj sum = new DMatrixRMaj(count, columns);
    for (Part part : parts) {
      Factors factors = draw.terms().get(part.term());
      DMatrixRMaj x = part.design();
      DMatrixRMaj left = factors.left();
      DMatrixRMaj all = x == null ? Objects.requireNonNull(left) : x;
      DMatrixRMaj features = count == all.numRows ? all : Matrices.rows(all, from, from + count);
      Dense.addOuter(
          1,
          x == null || left == null ? features : Dense.times(features, left),
          factors.right(),
          sum);
    }
    return sum;
  }

  /** Tells whether some term has predictors, which makes single cells dearer than whole rows. */
  boolean hasPredictors() {
    return parts.stream().map(Part::design).anyMatch(x -> x != null && x.numCols > 1);
  }

  int rows() {
    return rows;
  }

  int columns() {
    return columns;
  }

  private DMatrixRMaj design(Optional<Table> predictors) {
    return predictors.map(Table::toMatrix).orElseGet(() -> Matrices.filled(rows, 1, 1));
  }

  private static Table newPredictors(Term term, Table given) {
    Table inputs = matched(given, term.inputs());
    return term.splines().map(splines -> splines.expand(inputs)).orElse(inputs);
  }

  private static Table matched(Table given, List<String> wanted) {
    Names names = new Names(given.columnNames());
    List<String> absent = names.lacking(wanted);
    if (!absent.isEmpty()) {
      throw new BadInputException(
          "The new rows lack the predictors "
              + absent
              + ". Give every predictor of the fit, under the same names.");
    }
    TableBuilder builder = Table.builder(given.rowNames(), wanted);
    for (int k = 0; k < wanted.size(); k++) {
      int column = names.positionOf(wanted.get(k));
      for (int i = 0; i < given.rows(); i++) {
        if (Double.isNaN(given.get(i, column))) {
          throw new BadInputException(
              "Predictor '"
                  + wanted.get(k)
                  + "' is missing in new row '"
                  + given.rowNames().get(i)
                  + "'. Fill it in, or drop the row.");
        }
        builder.add(i, k, given.get(i, column));
      }
    }
    return builder.build();
  }
}
