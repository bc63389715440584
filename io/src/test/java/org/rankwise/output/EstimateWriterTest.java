package org.rankwise.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringWriter;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Progress;
import org.rankwise.fit.Summary;

class EstimateWriterTest {
  @Test
  void aFitWithoutUncertaintyWritesNa() {
    Estimates point =
        new Estimates() {
          @Override
          public List<String> rowNames() {
            return List.of("=SUM(A1)", "-3");
          }

          @Override
          public List<String> columnNames() {
            return List.of("a,b");
          }

          @Override
          public DMatrixRMaj mean() {
            return new DMatrixRMaj(new double[] {0.00066, -2});
          }

          @Override
          public Summary summary(int row, int column, double level) {
            return new Summary(mean().get(row), Double.NaN, Double.NaN, Double.NaN);
          }
        };
    StringWriter text = new StringWriter();
    new EstimateWriter(text, 0.95, 2, Progress.none()).writeAll(point);
    assertThat(text.toString().lines())
        .containsExactly(
            "row,column,estimate,sd,lower,upper",
            "'=SUM(A1),\"a,b\",0.00066,NA,NA,NA",
            "-3,\"a,b\",-2,NA,NA,NA");
  }
}
