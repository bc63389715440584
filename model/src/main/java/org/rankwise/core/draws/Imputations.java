package org.rankwise.core.draws;

import java.util.AbstractList;
import java.util.Objects;
import org.rankwise.core.check.Checks;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.model.Model;

/** Completed tables, each made on request from one joint draw plus noise. */
public final class Imputations extends AbstractList<Table> {
  private static final long MOST_CELLS = 100_000_000;

  private final DrawFit fit;
  private final int count;
  private final long seed;

  Imputations(DrawFit fit, int count, long seed) {
    requireFeasible(fit.model().responses(), count);
    this.fit = fit;
    this.count = count;
    this.seed = seed;
  }

  /** Refuses a request that no fit of this table could meet. */
  public static void requireFeasible(Table table, int count) {
    Checks.atLeast("The number of imputations", 1, count);
    if ((long) table.rows() * table.columns() > MOST_CELLS) {
      throw new BadInputException(
          "A completed %d x %d table would pass the limit of %d cells. Predict chosen cells instead."
              .formatted(table.rows(), table.columns(), MOST_CELLS));
    }
  }

  @Override
  public int size() {
    return count;
  }

  @Override
  public Table get(int index) {
    Objects.checkIndex(index, count);
    Model model = fit.model();
    Table y = model.responses();
    // Draws far apart, and from every chain, are the nearest to independent.
    Draw draw = fit.fullDraws().get((int) ((index + 0.5) * fit.fullDraws().size() / count));
    MeanSurface surface = MeanSurface.of(model);
    // A path of two steps, so that no chain with the same seed has this stream.
    Rng rng = Rng.stream(seed, -2, index);
    TableBuilder completed = y.blank();
    for (int i = 0; i < y.rows(); i++) {
      double[] means = surface.block(draw, i, 1).data;
      for (int j = 0; j < y.columns(); j++) {
        double observed = y.get(i, j);
        boolean unseen =
            Double.isNaN(observed)
                || (model.likelihood() instanceof CellLikelihood cells
                    && !cells.isExact(i, j, observed));
        completed.add(
            i,
            j,
            unseen
                ? draw.likelihood(model, i, j, observed)
                    .sample(means[j], draw.variance(y, i, j), rng)
                : observed);
      }
    }
    return fit.withTwins(completed.build());
  }
}
