package org.rankwise.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A simulated matrix for the completion commands: a signal, noise of sd 0.3 and some holes. */
record Matrix(DMatrixRMaj signal, DMatrixRMaj observed) {
  static final double NOISE = 0.3;

  static DMatrixRMaj normals(int rows, int columns, Random random) {
    return DMatrixRMaj.wrap(
        rows,
        columns,
        DoubleStream.generate(random::nextGaussian).limit((long) rows * columns).toArray());
  }

  /** Observes left right' plus 5. */
  static Matrix of(DMatrixRMaj left, DMatrixRMaj right, double missing, Random random) {
    DMatrixRMaj signal = CommonOps_DDRM.multTransB(left, right, null);
    CommonOps_DDRM.add(signal, 5);
    DMatrixRMaj observed = signal.copy();
    Arrays.setAll(
        observed.data,
        k ->
            random.nextDouble() < missing
                ? Double.NaN
                : signal.data[k] + NOISE * random.nextGaussian());
    return new Matrix(signal, observed);
  }

  /** Saves these columns, in this order, with rows named r0, r1, ... and columns c0, c1, ... */
  String save(Path file, int... columns) throws IOException {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "id"
                    + IntStream.of(columns).mapToObj(j -> ",c" + j).collect(Collectors.joining())));
    for (int i = 0; i < observed.numRows; i++) {
      int row = i;
      lines.add(
          "r"
              + i
              + IntStream.of(columns)
                  .mapToObj(j -> "," + observed.get(row, j))
                  .collect(Collectors.joining()));
    }
    return Files.write(file, lines).toString();
  }

  String save(Path file) throws IOException {
    return save(file, IntStream.range(0, observed.numCols).toArray());
  }

  /** Returns the root mean square error of estimates keyed by "r1,c2". */
  double error(Map<String, double[]> estimates) {
    return Math.sqrt(
        estimates.entrySet().stream()
            .mapToDouble(
                cell -> {
                  String[] place = cell.getKey().split(",");
                  return Math.pow(
                      cell.getValue()[0]
                          - signal.get(
                              Integer.parseInt(place[0].substring(1)),
                              Integer.parseInt(place[1].substring(1))),
                      2);
                })
            .average()
            .orElseThrow());
  }
}
