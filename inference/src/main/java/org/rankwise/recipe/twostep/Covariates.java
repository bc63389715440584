package org.rankwise.recipe.twostep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.TruncatedSvd;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;

/**
 * A constant and the standardised covariates of a table's rows, or of its columns.
 *
 * @param design the constant comes first
 * @param original the covariates that were kept, in the table's order, if there are any
 * @param toOriginal T such that the design is (1, original) T
 * @param dropped the names of those that are constant or that earlier ones determine
 */
public record Covariates(
    DMatrixRMaj design, Optional<Table> original, DMatrixRMaj toOriginal, List<String> dropped) {
  private static final double REDUNDANT = 1e-8;

  /** Matches covariates, if any are given, with the names of a table's rows or columns. */
  public static Covariates of(Optional<Table> given, List<String> names, String side) {
    int count = names.size();
    DMatrixRMaj raw =
        given.map(table -> matched(table, names, side)).orElse(new DMatrixRMaj(count, 0));
    List<String> labels = given.map(Table::columnNames).orElse(List.of());
    DMatrixRMaj design = Matrices.filled(count, 1, 1);
    DMatrixRMaj basis = Matrices.scaled(design, 1 / Math.sqrt(count));
    List<Integer> kept = new ArrayList<>();
    List<String> dropped = new ArrayList<>();
    DMatrixRMaj toOriginal = Matrices.identity(raw.numCols + 1);
    for (int k = 0; k < raw.numCols; k++) {
      double[] values = Matrices.column(raw, k);
      double mean = StatUtils.mean(values);
      double sd = Math.sqrt(StatUtils.populationVariance(values));
      Arrays.setAll(values, i -> sd > 1e-13 * Math.abs(mean) ? (values[i] - mean) / sd : 0);
      DMatrixRMaj rest = TruncatedSvd.deflate(new DMatrixRMaj(values), basis);
      double squares = Matrices.dot(rest, rest);
      if (squares > REDUNDANT * count) {
        design = Matrices.beside(count, List.of(design, new DMatrixRMaj(values)));
        basis =
            Matrices.beside(count, List.of(basis, Matrices.scaled(rest, 1 / Math.sqrt(squares))));
        kept.add(k);
        toOriginal.set(0, kept.size(), -mean / sd);
        toOriginal.set(kept.size(), kept.size(), 1 / sd);
      } else {
        dropped.add(labels.get(k));
      }
    }
    int width = design.numCols;
    return new Covariates(
        design,
        kept.isEmpty() ? Optional.empty() : Optional.of(table(raw, kept, names, labels)),
        CommonOps_DDRM.extract(toOriginal, 0, width, 0, width),
        List.copyOf(dropped));
  }

  /** Returns the name of each column of the design. */
  public List<String> names() {
    return Stream.concat(
            Stream.of("(Intercept)"),
            original.stream().flatMap(table -> table.columnNames().stream()))
        .toList();
  }

  private static Table table(
      DMatrixRMaj raw, List<Integer> kept, List<String> names, List<String> labels) {
    List<DMatrixRMaj> columns = kept.stream().map(k -> Matrices.columns(raw, k, 1)).toList();
    return Table.of(Matrices.beside(raw.numRows, columns))
        .withNames(names, kept.stream().map(labels::get).toList());
  }

  /** Matches by name or, if only one of the two is named 1, 2, ..., by position. */
  private static DMatrixRMaj matched(Table given, List<String> names, String side) {
    Map<String, Integer> places = new HashMap<>();
    given.rowNames().forEach(name -> places.put(name, places.size()));
    boolean byPosition =
        !places.keySet().containsAll(names)
            && given.rows() == names.size()
            && (isNumbered(names) || isNumbered(given.rowNames()));
    int[] order = new int[names.size()];
    for (int k = 0; k < order.length; k++) {
      Integer place = byPosition ? Integer.valueOf(k) : places.get(names.get(k));
      if (place == null) {
        throw new BadInputException(
            "The covariates have no line for the %s '%s'. They have %d lines, such as '%s', and the table has %d %ss. Give each %s a line under its own name."
                .formatted(
                    side,
                    names.get(k),
                    given.rows(),
                    given.rowNames().get(0),
                    order.length,
                    side,
                    side));
      }
      order[k] = place;
    }
    DMatrixRMaj raw = Matrices.rows(given.toMatrix(), order);
    for (int cell = 0; cell < raw.data.length; cell++) {
      if (Double.isNaN(raw.data[cell])) {
        throw new BadInputException(
            "The covariate '%s' is missing for the %s '%s'. Fill it in, or leave the covariate out."
                .formatted(
                    given.columnNames().get(cell % raw.numCols),
                    side,
                    names.get(cell / raw.numCols)));
      }
    }
    return raw;
  }

  private static boolean isNumbered(List<String> names) {
    return IntStream.range(0, names.size())
        .allMatch(k -> names.get(k).equals(Integer.toString(k + 1)));
  }
}
