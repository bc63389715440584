package org.rankwise.examples.augmented;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Scores;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.fit.Fit;

/**
 * Cohorts of 100 rows with 10 standard normal predictors and 100 responses under unit noise.
 *
 * @param truth the matrix of each term, by name
 */
record CohortSample(DMatrixRMaj x, DMatrixRMaj y, Map<String, DMatrixRMaj> truth) {
  static final int ROWS = 100;
  static final int PREDICTORS = 10;
  static final int RESPONSES = 100;

  /** Draws predictors, and responses that are noise alone. */
  static CohortSample noise(int cohorts, UniformRandomProvider random) {
    return new CohortSample(
        Simulate.normals(cohorts * ROWS, PREDICTORS, random),
        Simulate.normals(cohorts * ROWS, RESPONSES, random),
        new HashMap<>());
  }

  /** Returns a table with this sample's cohorts, named 1, 2, ... */
  Table table(DMatrixRMaj responses) {
    int cohorts = y.numRows / ROWS;
    return Table.of(responses)
        .withSets(
            Partition.of(
                IntStream.rangeClosed(1, cohorts).mapToObj(Integer::toString).toList(),
                IntStream.range(0, cohorts).map(cohort -> ROWS).toArray()),
            Partition.of(List.of("all"), RESPONSES));
  }

  /** Adds X B to a run of cohorts. */
  void addEffect(String name, DMatrixRMaj coefficients, int first, int cohorts) {
    truth.put(name, coefficients);
    add(effect(coefficients, first, cohorts), first);
  }

  /** Adds X B to a run of cohorts, with a random B scaled to give it this root mean square. */
  void addEffect(
      String name, int rank, double sd, int first, int cohorts, UniformRandomProvider random) {
    DMatrixRMaj coefficients = Simulate.factorProduct(PREDICTORS, RESPONSES, rank, 1, random);
    CommonOps_DDRM.scale(
        sd / Scores.rootMeanSquare(effect(coefficients, first, cohorts)), coefficients);
    addEffect(name, coefficients, first, cohorts);
  }

  /** Adds a random low-rank matrix with this root mean square to a run of cohorts. */
  void addHidden(
      String name, int rank, double sd, int first, int cohorts, UniformRandomProvider random) {
    DMatrixRMaj hidden = Simulate.factorProduct(cohorts * ROWS, RESPONSES, rank, 1, random);
    CommonOps_DDRM.scale(sd / Scores.rootMeanSquare(hidden), hidden);
    truth.put(name, hidden);
    add(hidden, first);
  }

  /** Returns the relative squared error of a term's matrix. */
  double error(Fit fit, String name) {
    return Scores.relativeError(fit.term(name).mean(), Objects.requireNonNull(truth.get(name)));
  }

  private DMatrixRMaj effect(DMatrixRMaj coefficients, int first, int cohorts) {
    return CommonOps_DDRM.mult(
        CommonOps_DDRM.extract(x, first * ROWS, (first + cohorts) * ROWS, 0, PREDICTORS),
        coefficients,
        null);
  }

  private void add(DMatrixRMaj rows, int firstCohort) {
    for (int k = 0; k < rows.data.length; k++) {
      y.data[firstCohort * ROWS * RESPONSES + k] += rows.data[k];
    }
  }
}
