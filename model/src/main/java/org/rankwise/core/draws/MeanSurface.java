package org.rankwise.core.draws;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.Groups;
import org.rankwise.core.problem.Offset;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.Scope;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.model.Term;

/**
 * The linear predictor, or the part of it from some terms, over the fitted rows or over new ones,
 * for any draw.
 */
public final class MeanSurface {
  private final int rows;
  private final int columns;
  private final List<Part> parts;
  private final @Nullable Offset offset;

  /** The blocks, if a draw has them, that stand for terms whose row factors are unknown. */
  private final List<String> rowMeans;

  /** A term and its row design over this surface's rows. */
  record Part(int term, DesignMatrix design) {}

  MeanSurface(int rows, int columns, List<Part> parts, @Nullable Offset offset) {
    this(rows, columns, parts, offset, List.of());
  }

  private MeanSurface(
      int rows, int columns, List<Part> parts, @Nullable Offset offset, List<String> rowMeans) {
    this.rowMeans = rowMeans;
    this.rows = rows;
    this.columns = columns;
    this.parts = parts;
    this.offset = offset;
  }

  /** Returns the whole mean of the rows that were fitted, any offset included. */
  public static MeanSurface of(Model model) {
    return ofFittedRows(model, term -> true).plusOffset(model);
  }

  /** Returns the sum of the chosen terms over the rows that were fitted. */
  public static MeanSurface ofFittedRows(Model model, Predicate<Term> chosen) {
    Table y = model.responses();
    List<Part> parts =
        IntStream.range(0, model.terms().size())
            .filter(t -> chosen.test(model.terms().get(t)))
            .mapToObj(t -> new Part(t, designOf(model.terms().get(t), y)))
            .toList();
    return new MeanSurface(y.rows(), y.columns(), parts, null);
  }

  /**
   * Returns a term's row design in original units. Unless it is the identity, it is zero outside
   * the term's rows.
   */
  public static DesignMatrix designOf(Term term, Table responses) {
    if (TermShape.hasRowFactors(term)) {
      return DesignMatrix.identity(responses.rows());
    }
    Scope scope = Scope.ofRows(term, responses);
    return Groups.of(term.rowDesign(), responses.rowNames())
        .map(groups -> groups.within(scope))
        .orElseGet(
            () ->
                DesignMatrix.of(
                    scope.mask(
                        term.predictors()
                            .map(Table::toMatrix)
                            .orElseGet(() -> Matrices.filled(responses.rows(), 1, 1)))));
  }

  /** Returns this surface of fitted rows with the model's offset, if it has one. */
  public MeanSurface plusOffset(Model model) {
    return new MeanSurface(rows, columns, parts, Offset.of(model).orElse(null), rowMeans);
  }

  /** Returns this surface with what the terms that have row factors give a new row on average. */
  MeanSurface plusRowMeans(Model model) {
    return new MeanSurface(
        rows,
        columns,
        parts,
        offset,
        model.terms().stream()
            .filter(TermShape::hasRowFactors)
            .map(term -> ParameterBlock.meanOf(term.name()))
            .toList());
  }

  /** Returns the means under a draw at each of some cells. */
  public double[] atCells(Draw draw, Cells cells) {
    double[] means = new double[cells.count()];
    for (Part part : parts) {
      Factors factors = draw.terms().get(part.term());
      part.design().addAt(cells, factors.left(), factors.right(), means);
    }
    for (int cell = 0; offset != null && cell < means.length; cell++) {
      means[cell] += offset.at(cells.row(cell), cells.column(cell));
    }
    return means;
  }

  /** Returns the mean of one cell under a draw. */
  public double at(Draw draw, int row, int column) {
    double sum = rowMean(draw, column) + (offset == null ? 0 : offset.at(row, column));
    for (Part part : parts) {
      Factors factors = draw.terms().get(part.term());
      if (part.design().selects()) {
        int level = part.design().level(row);
        sum += level < 0 ? 0 : factors.entry(level, column);
        continue;
      }
      DMatrixRMaj x = part.design().matrix();
      if (factors.left() == null) {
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

  /** Returns the mean of one cell under each draw, for a surface without predictors. */
  double[] at(List<Draw> draws, int row, int column) {
    double[] means = new double[draws.size()];
    double known = offset == null ? 0 : offset.at(row, column);
    for (int s = 0; s < means.length; s++) {
      means[s] = rowMean(draws.get(s), column) + known;
    }
    for (Part part : parts) {
      DesignMatrix design = part.design();
      int term = part.term();
      int level = design.selects() ? design.level(row) : design.matrix().numCols - 1;
      double weight = design.selects() || level < 0 ? 1 : design.matrix().get(row, 0);
      for (int s = 0; level >= 0 && s < means.length; s++) {
        means[s] += weight * draws.get(s).terms().get(term).entry(level, column);
      }
    }
    return means;
  }

  /** Returns the means of {@code count} adjacent rows under a draw. */
  public DMatrixRMaj block(Draw draw, int from, int count) {
    DMatrixRMaj sum = new DMatrixRMaj(count, columns);
    for (Part part : parts) {
      Factors factors = draw.terms().get(part.term());
      DesignMatrix design = part.design();
      if (design.isGrouped()) {
        addGroups(design, factors, from, sum);
        continue;
      }
      DMatrixRMaj left = factors.left();
      DMatrixRMaj all = design.isIdentity() ? Objects.requireNonNull(left) : design.matrix();
      DMatrixRMaj features = count == all.numRows ? all : Matrices.rows(all, from, from + count);
      Dense.addOuter(
          1,
          design.isIdentity() || left == null ? features : Dense.times(features, left),
          factors.right(),
          sum);
    }
    for (int at = 0; offset != null && at < sum.data.length; at++) {
      sum.data[at] += offset.at(from + at / columns, at % columns);
    }
    for (int j = 0; !rowMeans.isEmpty() && j < columns; j++) {
      double mean = rowMean(draw, j);
      for (int n = 0; mean != 0 && n < count; n++) {
        sum.data[n * columns + j] += mean;
      }
    }
    return sum;
  }

  /** Tells whether the terms alone make the surface, and none has a matrix larger than it. */
  boolean averagesTerms(Draw any) {
    return rowMeans.isEmpty()
        && parts.stream().allMatch(part -> any.terms().get(part.term()).height() <= rows);
  }

  /** Returns the offset and the terms that have a row design. */
  MeanSurface withoutRowFactors() {
    return new MeanSurface(
        rows, columns, parts.stream().filter(part -> !part.design().isIdentity()).toList(), offset);
  }

  List<Part> parts() {
    return parts;
  }

  /** Returns the numbers of the terms in whose grouping a row has no fitted group. */
  int[] ungrouped(int row) {
    return parts.stream()
        .filter(part -> part.design().isGrouped() && part.design().level(row) < 0)
        .mapToInt(Part::term)
        .toArray();
  }

  /** Tells whether some term has predictors, which makes single cells dearer than whole rows. */
  boolean hasPredictors() {
    return parts.stream().anyMatch(part -> part.design().predictors() > 1);
  }

  int rows() {
    return rows;
  }

  int columns() {
    return columns;
  }

  private double rowMean(Draw draw, int column) {
    double sum = 0;
    for (int n = 0; n < rowMeans.size(); n++) {
      Optional<ParameterBlock> block = ParameterBlock.named(rowMeans.get(n), draw.parameters());
      sum += block.isPresent() ? block.get().at(0, column) : 0;
    }
    return sum;
  }

  private void addGroups(DesignMatrix design, Factors factors, int from, DMatrixRMaj sum) {
    for (int n = 0; n < sum.numRows; n++) {
      int level = design.level(from + n);
      for (int j = 0; level >= 0 && j < columns; j++) {
        sum.data[n * columns + j] += factors.entry(level, j);
      }
    }
  }
}
