package org.rankwise.mode.tuning;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;

/** Deals a table's observations into folds. A fold is a mask, so the table keeps its shape. */
@FunctionalInterface
public interface Folds {
  /** Returns each observation's fold, in the order of {@link Table#forEach}; -1 for none. */
  int[] assign(Table y);

  /** Folds of random cells, equal in size. */
  static Folds ofCells(int count, long seed) {
    return y -> deal(y.observations(), "observed cells", count, seed);
  }

  /** Folds of random rows, which only regression terms and intercepts can predict. */
  static Folds ofRows(int count, long seed) {
    return y -> {
      int[] ofRow = deal(y.rows(), "rows", count, seed);
      IntStream.Builder folds = IntStream.builder();
      y.forEach((i, j, value) -> folds.accept(ofRow[i]));
      return folds.build().toArray();
    };
  }

  /** Returns the fold of each of so many items. */
  static int[] deal(int items, String noun, int count, long seed) {
    if (items < count) {
      throw new BadInputException(
          "Cross-validation in "
              + count
              + " folds needs as many "
              + noun
              + ", but there are "
              + items
              + ". Use fewer folds, or fix the penalty.");
    }
    return Arrays.stream(Rng.stream(seed).permutation(items)).map(item -> item % count).toArray();
  }

  /** Returns the table without one fold, given each observation's. */
  static Table training(Table y, int[] foldOf, int fold) {
    return masked(y, cell -> foldOf[cell] != fold);
  }

  /** Returns that fold alone. */
  static Table heldOut(Table y, int[] foldOf, int fold) {
    return masked(y, cell -> foldOf[cell] == fold);
  }

  private static Table masked(Table y, IntPredicate keeps) {
    TableBuilder kept = y.blank().allowRepeats();
    int[] cell = {0};
    y.forEach((i, j, value) -> kept.add(i, j, keeps.test(cell[0]++) ? value : Double.NaN));
    return kept.build();
  }
}
