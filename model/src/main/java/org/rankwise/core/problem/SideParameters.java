package org.rankwise.core.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.prior.Parameter;
import org.rankwise.prior.SidePrior;

/**
 * The values of a {@link SidePrior}'s parameters on one side of one term, and the law that they
 * give its entries. Each number has a free coordinate. Not for sharing between threads.
 */
public final class SideParameters {
  /** About the cube root of the rounding unit, which suits a central difference. */
  private static final double STEP = 1e-5;

  private final SidePrior prior;
  private final List<Parameter> declared;
  private final int[] rows;
  private final int length;
  private int factors;

  /** For each parameter: by factor, then by row, then its numbers. So a new factor's come last. */
  private final double[][] free;

  private final double[][] values;
  private final double[] gathered;

  /**
   * Starts every coordinate at zero.
   *
   * @param rows those of the side's {@code length} rows on which the term acts, ascending
   */
  public SideParameters(SidePrior prior, int[] rows, int length, int factors) {
    this.prior = prior;
    this.rows = rows;
    this.length = length;
    declared = prior.parameters();
    if (declared.stream().anyMatch(Parameter::isCutpoints)
        || declared.stream().map(Parameter::name).distinct().count() < declared.size()) {
      throw new BadInputException(
          "The parameters of the side prior ("
              + prior
              + ") must be real or positive, each with a name of its own.");
    }
    free = new double[declared.size()][0];
    values = new double[declared.size()][0];
    gathered = new double[declared.stream().mapToInt(Parameter::size).sum()];
    resize(factors);
  }

  /** Returns those of a term's left side, A. */
  public static SideParameters ofRows(WorkingTerm term, SidePrior prior, int factors) {
    int length = term.design().width();
    return new SideParameters(
        prior,
        term.design().isIdentity() ? term.rows().indices() : IntStream.range(0, length).toArray(),
        length,
        factors);
  }

  /** Returns those of its right side, B. */
  public static SideParameters ofColumns(WorkingTerm term, SidePrior prior, int factors) {
    int length = term.width();
    return new SideParameters(
        prior,
        term.columnDesign() == null
            ? term.columns().indices()
            : IntStream.range(0, length).toArray(),
        length,
        factors);
  }

  /** Changes the number of factors. New ones start at zero. */
  public void resize(int count) {
    factors = count;
    for (int p = 0; p < free.length; p++) {
      Parameter own = declared.get(p);
      free[p] =
          Arrays.copyOf(
              free[p],
              own.size() * (own.isPerRow() ? rows.length : 1) * (own.isPerColumn() ? count : 1));
      values[p] = Arrays.stream(free[p]).map(own::valueAt).toArray();
    }
  }

  /** Returns the number of factors. */
  public int factors() {
    return factors;
  }

  /** Returns the rows on which the term acts. Callers must not change them. */
  public int[] rows() {
    return rows;
  }

  /** Returns the number of free coordinates. */
  public int size() {
    return Arrays.stream(free).mapToInt(own -> own.length).sum();
  }

  /** Returns them, a parameter after another. */
  public double[] coordinates() {
    return Arrays.stream(free).flatMapToDouble(Arrays::stream).toArray();
  }

  /** Reads them from a vector. */
  public SideParameters read(double[] vector, int from) {
    int at = from;
    for (int p = 0; p < free.length; p++) {
      for (int n = 0; n < free[p].length; n++) {
        setFree(p, n, vector[at++]);
      }
    }
    return this;
  }

  /** Draws them from their prior. */
  public SideParameters draw(Rng rng) {
    for (int p = 0; p < free.length; p++) {
      for (int n = 0; n < free[p].length; n++) {
        setFree(p, n, declared.get(p).law().drawLog(rng));
      }
    }
    return this;
  }

  /** Returns the entries' law. Outside the term's rows it is N(0, 1). */
  public EntryLaw law() {
    EntryLaw law =
        new EntryLaw(new DMatrixRMaj(length, factors), Matrices.filled(length, factors, 1));
    for (int n = 0; n < rows.length; n++) {
      for (int k = 0; k < factors; k++) {
        law.means().set(rows[n], k, prior.mean(rows[n], gather(n, k)));
        law.precisions().set(rows[n], k, prior.precision(rows[n], gathered));
      }
    }
    return law;
  }

  /** Returns a parameter's place in the order of declaration. */
  public int indexOf(String name) {
    for (int p = 0; p < declared.size(); p++) {
      if (declared.get(p).name().equals(name)) {
        return p;
      }
    }
    throw new BadInputException(
        "The side prior (" + prior + ") declares no parameter '" + name + "'.");
  }

  /** Returns the numbers of parameter p that apply to an entry. */
  public double[] get(int p, int row, int factor) {
    int from = place(p, rank(row), factor);
    return Arrays.copyOfRange(values[p], from, from + declared.get(p).size());
  }

  /** Replaces them. */
  public void set(int p, int row, int factor, double[] numbers) {
    int from = place(p, rank(row), factor);
    for (int s = 0; s < declared.get(p).size(); s++) {
      setFree(p, from + s, declared.get(p).freeAt(numbers[s]));
    }
  }

  /**
   * Moves each coordinate of parameter p by a step that is given its conditional log density and
   * its value.
   */
  public void moveEach(
      int p, DMatrixRMaj entries, ToDoubleBiFunction<DoubleUnaryOperator, Double> step) {
    for (int n = 0; n < free[p].length; n++) {
      int at = n;
      setFree(p, at, step.applyAsDouble(u -> conditional(p, at, u, entries), free[p][at]));
    }
  }

  /**
   * Returns the coordinates' log prior, and writes their gradient: the prior's, plus that through
   * the entries' means and precisions. The side prior's own derivatives are central differences.
   */
  public double backward(DMatrixRMaj byMean, DMatrixRMaj byPrecision, double[] gradient, int from) {
    double sum = 0;
    int to = from;
    int blockStart = 0;
    for (int p = 0; p < free.length; p++) {
      Parameter own = declared.get(p);
      for (int at = 0; at < free[p].length; at++) {
        sum += own.law().logDensity(free[p][at]);
        gradient[to + at] = own.law().slope(free[p][at]);
        double up = own.valueAt(free[p][at] + STEP);
        double down = own.valueAt(free[p][at] - STEP);
        int[] reach = reach(p, at);
        for (int n = reach[0]; n < reach[1]; n++) {
          for (int k = reach[2]; k < reach[3]; k++) {
            int row = rows[n];
            gather(n, k)[blockStart + at % own.size()] = up;
            double change =
                byMean.get(row, k) * prior.mean(row, gathered)
                    + byPrecision.get(row, k) * prior.precision(row, gathered);
            gathered[blockStart + at % own.size()] = down;
            change -=
                byMean.get(row, k) * prior.mean(row, gathered)
                    + byPrecision.get(row, k) * prior.precision(row, gathered);
            gradient[to + at] += change / (2 * STEP);
          }
        }
      }
      to += free[p].length;
      blockStart += own.size();
    }
    return sum;
  }

  /**
   * Returns the named values. Those that belong to one factor are left out, since factors change
   * places and signs between draws.
   */
  public List<ParameterBlock> named(String prefix, List<String> rowNames) {
    List<ParameterBlock> blocks = new ArrayList<>();
    for (int p = 0; p < free.length; p++) {
      Parameter own = declared.get(p);
      List<String> numbers = own.size() > 1 ? ParameterBlock.numbered(own.size()) : List.of();
      if (own.isPerRow() && !own.isPerColumn()) {
        List<String> names =
            rows.length == length ? rowNames : Arrays.stream(rows).mapToObj(rowNames::get).toList();
        blocks.add(
            new ParameterBlock(prefix + own.name(), names, numbers, values[p].clone(), false));
      } else if (!own.isPerColumn()) {
        blocks.add(
            new ParameterBlock(prefix + own.name(), numbers, List.of(), values[p].clone(), true));
      }
    }
    return blocks;
  }

  private double conditional(int p, int at, double u, DMatrixRMaj entries) {
    setFree(p, at, u);
    double sum = declared.get(p).law().logDensity(u);
    int[] reach = reach(p, at);
    for (int n = reach[0]; n < reach[1]; n++) {
      for (int k = reach[2]; k < reach[3]; k++) {
        double deviation = entries.get(rows[n], k) - prior.mean(rows[n], gather(n, k));
        double precision = prior.precision(rows[n], gathered);
        sum += 0.5 * (Math.log(precision) - precision * deviation * deviation);
      }
    }
    return sum;
  }

  /** Returns the range of rows, and then of factors, to which a coordinate applies. */
  private int[] reach(int p, int at) {
    Parameter own = declared.get(p);
    int count = own.isPerRow() ? rows.length : 1;
    int n = at / own.size() % count;
    int k = at / own.size() / count;
    return new int[] {
      n, own.isPerRow() ? n + 1 : rows.length, k, own.isPerColumn() ? k + 1 : factors
    };
  }

  private int place(int p, int n, int factor) {
    Parameter own = declared.get(p);
    int count = own.isPerRow() ? rows.length : 1;
    return ((own.isPerColumn() ? factor * count : 0) + (own.isPerRow() ? n : 0)) * own.size();
  }

  private int rank(int row) {
    return rows.length == length ? row : Arrays.binarySearch(rows, row);
  }

  /** Returns the values that apply to an entry, in an array that the next call overwrites. */
  private double[] gather(int n, int factor) {
    int to = 0;
    for (int p = 0; p < values.length; p++) {
      System.arraycopy(values[p], place(p, n, factor), gathered, to, declared.get(p).size());
      to += declared.get(p).size();
    }
    return gathered;
  }

  private void setFree(int p, int at, double u) {
    free[p][at] = u;
    values[p][at] = declared.get(p).valueAt(u);
  }
}
