package org.rankwise.examples.linked;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.CombinationSampler;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.model.Modules;
import org.rankwise.model.Term;
import org.rankwise.study.Study;

/** Section 8.3: four blocks of 500 x 50, in which five of the nine modules have rank 2. */
enum GridDesign implements Study.Design<LinkedSample> {
  /** Nothing is hidden. */
  COMPLETE,
  /** A fifth of the cells are hidden. */
  CELLS,
  /** A tenth of the rows and a tenth of the columns of each block are hidden. */
  LINES;

  private static final int ACTIVE_MODULES = 5;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  @Override
  public LinkedSample simulate(UniformRandomProvider random) {
    Table frame = LinkedSample.frame(2, 2);
    List<Term> all = Modules.all(frame);
    List<Term> active =
        Arrays.stream(new CombinationSampler(random, all.size(), ACTIVE_MODULES).sample())
            .mapToObj(all::get)
            .toList();
    LinkedSample sample = LinkedSample.draw(frame, active, LinkedSample.Signal.mixed(2), random);
    return switch (this) {
      case COMPLETE -> sample;
      case CELLS -> sample.hiding(0.2, random);
      case LINES -> sample.seeing(withoutLines(sample, random));
    };
  }

  private static DMatrixRMaj withoutLines(LinkedSample sample, UniformRandomProvider random) {
    DMatrixRMaj seen = sample.complete().copy();
    Partition rows = sample.table().rowSets();
    Partition columns = sample.table().columnSets();
    for (int r = 0; r < rows.count(); r++) {
      for (int c = 0; c < columns.count(); c++) {
        BitSet hiddenRows = tenth(rows, r, random);
        BitSet hiddenColumns = tenth(columns, c, random);
        for (int i = rows.from(r); i < rows.to(r); i++) {
          for (int j = columns.from(c); j < columns.to(c); j++) {
            seen.set(i, j, hiddenRows.get(i) || hiddenColumns.get(j) ? Double.NaN : seen.get(i, j));
          }
        }
      }
    }
    return seen;
  }

  private static BitSet tenth(Partition sets, int set, UniformRandomProvider random) {
    BitSet chosen = new BitSet();
    for (int offset :
        new CombinationSampler(random, sets.size(set), sets.size(set) / 10).sample()) {
      chosen.set(sets.from(set) + offset);
    }
    return chosen;
  }
}
