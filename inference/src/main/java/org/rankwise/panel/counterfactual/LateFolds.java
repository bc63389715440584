package org.rankwise.panel.counterfactual;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.core.check.Advice;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.mode.tuning.Folds;

/**
 * Folds that hide what adoption hides. Each never-treated unit joins one fold with all its periods
 * from the adoption date of a random treated unit. If there are too few such units, the treated
 * ones join with the last quarter of their history.
 */
record LateFolds(Observations data, int count, long seed) implements Folds {
  @Override
  public int[] assign(Table y) {
    Rng rng = Rng.stream(seed, 1);
    int[] treated = data.treatedUnits();
    int[] members =
        data.neverTreated().length >= count
            ? data.neverTreated()
            : IntStream.range(0, data.units()).toArray();
    int[] dealt = Folds.deal(members.length, "units", count, seed);
    int[] foldOfUnit = new int[data.units()];
    int[] cut = new int[data.units()];
    Arrays.fill(cut, data.periods());
    BitSet controls = data.controls();
    for (int n = 0; n < members.length; n++) {
      int unit = members[n];
      int adoption = data.adoption(unit);
      int wanted =
          adoption < 0
              ? data.adoption(treated[rng.nextInt(treated.length)])
              : adoption - (adoption + 3) / 4;
      foldOfUnit[unit] = dealt[n];
      cut[unit] = Math.max(wanted, controls.nextSetBit(data.cell(unit, 0)) % data.periods() + 1);
    }
    // A period keeps its cells if one fold would take them all.
    List<Set<Integer>> foldsOfPeriod =
        Stream.<Set<Integer>>generate(HashSet::new).limit(data.periods()).toList();
    y.forEach((i, t, value) -> foldsOfPeriod.get(t).add(t >= cut[i] ? foldOfUnit[i] : -1));
    IntStream.Builder folds = IntStream.builder();
    y.forEach(
        (i, t, value) ->
            folds.add(t >= cut[i] && foldsOfPeriod.get(t).size() > 1 ? foldOfUnit[i] : -1));
    int[] assigned = folds.build().toArray();
    if (Arrays.stream(assigned).allMatch(fold -> fold < 0)) {
      throw new BadInputException(
          "No untreated outcome can be held out for cross-validation. " + Advice.FIX_TUNING);
    }
    return assigned;
  }
}
