package org.rankwise.output.predict;

import java.util.List;
import java.util.stream.IntStream;
import org.rankwise.core.check.Advice;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Imputations;
import org.rankwise.core.transposed.TransposedFit;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;

/** The completed tables of a multiple imputation, as files of a result folder. */
public final class ImputationFiles {
  private static final int MOST = 10_000;

  private final int count;

  /** Refuses, before any fit, a number of imputations that this table cannot have. */
  public ImputationFiles(Table table, int count) {
    Imputations.requireFeasible(table, count);
    if (count > MOST) {
      throw new BadInputException("At most " + MOST + " tables can be written, not " + count + ".");
    }
    this.count = count;
  }

  /** Returns each table's file name without its extension, in order. */
  public List<String> stems() {
    return IntStream.rangeClosed(1, count).mapToObj(number -> "completed-" + number).toList();
  }

  /** Says so if a fit has too few draws for the tables to differ as they should. */
  public List<String> warnings(Fit fit) {
    DrawFit fitted = DrawFit.of(TransposedFit.beneath(fit));
    int draws = fitted.fullDraws().size();
    if (fitted.isPointEstimate()) {
      return List.of(
          "The imputations of a point estimate differ by noise alone, which understates the uncertainty. "
              + Advice.SAMPLE_IMPUTATIONS);
    }
    return draws < count
        ? List.of("The %d imputations share %d draws. Ask for fewer.".formatted(count, draws))
        : List.of();
  }
}
