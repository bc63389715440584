package org.rankwise.spark;

import static org.apache.spark.sql.functions.broadcast;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.rankwise.data.BadInputException;

/**
 * All that a blocked fit leaves behind, and the joins that predict from it.
 *
 * @param settings the estimator's parameters, as a record of how the fit was made
 */
record FittedTable(
    LineDraws rows,
    LineDraws columns,
    CellPredictor predictor,
    FitReport report,
    Map<String, String> settings) {
  /**
   * Draws up to this size go whole to every executor, so that no cell drags them through a shuffle.
   */
  private static final long BROADCAST_BYTES = 128 << 20;

  private static final String ID = "__rankwise_id";
  private static final String ROW_DRAWS = "__rankwise_row";
  private static final String COLUMN_DRAWS = "__rankwise_column";
  private static final String RESULT = "__rankwise_result";

  /** Refuses ids that could not match the fitted ones. */
  void requireLikeIds(StructType schema, CompletionColumns names) {
    requireKind(schema, names.getRowCol(), rows.kind());
    requireKind(schema, names.getColumnCol(), columns.kind());
  }

  Dataset<Row> predict(Dataset<Row> cells, CompletionColumns names) {
    // The larger side goes first, while the cells are still light.
    Dataset<Row> joined =
        rows.count() >= columns.count()
            ? join(
                join(cells, names.getRowCol(), rows, ROW_DRAWS),
                names.getColumnCol(),
                columns,
                COLUMN_DRAWS)
            : join(
                join(cells, names.getColumnCol(), columns, COLUMN_DRAWS),
                names.getRowCol(),
                rows,
                ROW_DRAWS);
    return joined
        .withColumn(
            RESULT, udf(predictor, CellPredictor.RESULT).apply(col(ROW_DRAWS), col(COLUMN_DRAWS)))
        .withColumn(names.getPredictionCol(), col(RESULT).getField("mean"))
        .withColumn(names.getSdCol(), col(RESULT).getField("sd"))
        .withColumn(names.getUnseenCol(), col(ROW_DRAWS).isNull().or(col(COLUMN_DRAWS).isNull()))
        .drop(ROW_DRAWS, COLUMN_DRAWS, RESULT);
  }

  private Dataset<Row> join(Dataset<Row> cells, String idColumn, LineDraws lines, String as) {
    Dataset<Row> draws = lines.table().toDF(ID, as);
    Column matches = Ids.text(cells.schema(), idColumn).equalTo(col(ID));
    boolean small = lines.count() * predictor.bytesPerLine() <= BROADCAST_BYTES;
    return cells.join(small ? broadcast(draws) : draws, matches, "left").drop(ID);
  }

  private static void requireKind(StructType schema, String name, String fitted) {
    String given = Ids.kind(schema, name);
    if (!given.equals(Ids.currentKind(fitted))) {
      throw new BadInputException(
          "Column '"
              + name
              + "' holds "
              + given
              + ", but the model was fitted to "
              + fitted
              + ". Cast it to that type.");
    }
  }
}
