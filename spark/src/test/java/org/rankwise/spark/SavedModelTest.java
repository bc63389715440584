package org.rankwise.spark;

import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.data.BadInputException;

/** Every release must open the model that 0.1.0 saved. Never write the fixture again. */
class SavedModelTest {
  private static final String FORMAT_1 = "src/test/resources/format-1";

  private final SparkSession spark = LocalSpark.session();

  @Test
  void format1PredictsWhatItDidWhenItWasSaved() {
    BayesianCompletionModel model = BayesianCompletionModel.load(FORMAT_1);
    List<Row> rows =
        model
            .transform(
                spark.sql(
                    "SELECT * FROM VALUES ('çem', DATE'2020-01-02'), ('new', DATE'2020-01-03'), ('ann', DATE'2021-01-01') AS cells(user, day)"))
            .collectAsList();
    assertThat(column(rows, "prediction"))
        .containsExactly(new double[] {3.156468685, 3.057195465, 3.385054920}, within(1e-8));
    assertThat(column(rows, "spread"))
        .containsExactly(new double[] {1.644733525, 2.579449916, 2.110828179}, within(1e-8));
    assertThat(rows)
        .extracting(row -> row.<Boolean>getAs("unseen"))
        .containsExactly(false, true, true);
    assertThat(model.uid()).isEqualTo("bayesianCompletion_format1");
    assertThat(model.converged()).isFalse();
    assertThat(model.iterations()).isEqualTo(8);
    assertThat(new double[] {model.noiseSd(), model.maxRhat(), model.minEssBulk()})
        .containsExactly(new double[] {1.177361977, 2.059682101, 7.224719896}, within(1e-8));
    assertThat(model.warnings()).hasSize(2);
  }

  @Test
  void aLaterFormatIsRefusedByItsNumberWhateverElseChanged(@TempDir Path folder) {
    spark
        .range(1)
        .select(lit(2).as("format"), lit("text").as("centre"))
        .write()
        .parquet(folder + "/fit");
    assertThatThrownBy(() -> BayesianCompletionModel.load(folder.toString()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("is in format 2, but this release reads format 1");
  }

  private static double[] column(List<Row> rows, String name) {
    return rows.stream().mapToDouble(row -> row.<Double>getAs(name)).toArray();
  }
}
