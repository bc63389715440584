package org.rankwise.input;

import java.util.List;
import java.util.stream.Stream;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;

/**
 * Predictors and responses with the same rows in the same order.
 *
 * @param margins the labels that the file of responses has
 * @param notes what was read and what was assumed, for the user
 */
public record RegressionData(Table x, Table y, Margins margins, List<String> notes) {
  /** Reads both files. */
  public static RegressionData read(InputFile predictors, InputFile responses) {
    MatrixData x = predictors.matrix();
    MatrixData y = responses.matrix();
    if (!x.table().rowNames().equals(y.table().rowNames())) {
      throw new BadInputException("The predictors and the responses must list the same rows.");
    }
    return new RegressionData(
        x.table(),
        y.table(),
        y.margins(),
        Stream.concat(x.notes().stream(), y.notes().stream()).toList());
  }
}
