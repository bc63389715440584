package org.rankwise.spillover;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.spillover.equations.Units;

/** A user's table of units, checked, with the names that options refer to. */
final class UnitTable {
  private static final int LEAST_CLUSTERS = 3;

  final Units units;
  final String treatment;
  final List<String> confounders;

  UnitTable(Table table, List<String> clusters, String treated, String outcome) {
    if (clusters.size() != table.rows()) {
      throw new BadInputException(
          "There are %d units but %d cluster labels. Give each unit one."
              .formatted(table.rows(), clusters.size()));
    }
    if (treated.equals(outcome)) {
      throw new BadInputException("'" + treated + "' cannot be both treatment and outcome.");
    }
    treatment = treated;
    confounders =
        table.columnNames().stream()
            .filter(name -> !name.equals(treated) && !name.equals(outcome))
            .toList();
    DMatrixRMaj all = table.toMatrix();
    DMatrixRMaj x = new DMatrixRMaj(table.rows(), confounders.size());
    for (int k = 0; k < confounders.size(); k++) {
      Matrices.setColumn(
          x, k, Matrices.column(all, table.columnNames().indexOf(confounders.get(k))));
    }
    Map<String, List<Integer>> members = new LinkedHashMap<>();
    for (int row = 0; row < table.rows(); row++) {
      members.computeIfAbsent(clusters.get(row), name -> new ArrayList<>()).add(row);
    }
    if (members.size() < LEAST_CLUSTERS) {
      throw new BadInputException(
          "Errors come from the differences between clusters, so at least %d are needed, but there are %d."
              .formatted(LEAST_CLUSTERS, members.size()));
    }
    units =
        Units.of(
            members.values().stream()
                .map(rows -> rows.stream().mapToInt(Integer::intValue).toArray())
                .toList(),
            arms(table, known(table, all, treated)),
            known(table, all, outcome),
            x);
  }

  /** Returns a value for each confounder, from those given by name. */
  double[] byConfounder(Map<String, Double> given, double otherwise, String what) {
    for (String name : given.keySet()) {
      if (!confounders.contains(name)) {
        throw new BadInputException(
            "The %s names '%s', which is no confounder. Choose from: %s."
                .formatted(what, name, String.join(", ", confounders)));
      }
    }
    return confounders.stream().mapToDouble(name -> given.getOrDefault(name, otherwise)).toArray();
  }

  private static double[] known(Table table, DMatrixRMaj all, String name) {
    int column = table.columnNames().indexOf(name);
    if (column < 0) {
      throw new BadInputException(
          "There is no column '%s'. The columns are: %s."
              .formatted(name, String.join(", ", table.columnNames())));
    }
    double[] values = Matrices.column(all, column);
    for (int row = 0; row < values.length; row++) {
      if (Double.isNaN(values[row])) {
        throw new BadInputException(
            "'%s' is missing in row '%s'. Only confounders may be missing: fill it in. Deleting the row would change its cluster's treated share."
                .formatted(name, table.rowNames().get(row)));
      }
    }
    return values;
  }

  private int[] arms(Table table, double[] values) {
    for (int row = 0; row < values.length; row++) {
      if (values[row] != 0 && values[row] != 1) {
        throw new BadInputException(
            "'%s' is %s in row '%s'. Code the treatment as 0 and 1."
                .formatted(treatment, values[row], table.rowNames().get(row)));
      }
    }
    return Arrays.stream(values).mapToInt(value -> (int) value).toArray();
  }
}
