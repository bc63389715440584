package org.rankwise.panel.bayes;

import java.util.BitSet;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.random.Rng;
import org.rankwise.panel.bayes.Hyperpriors.TruncatedNormal;
import org.rankwise.panel.counterfactual.Observations;

/** Six units over seven periods: staggered adoption, late entry, a hole, a gap and a covariate. */
final class SmallPanel {
  static final int RANK = 2;
  static final int[] STEPS = {1, 1, 1, 3, 1, 1, 1};

  /** Narrower than the default, so that data and prior both bear on every block. */
  static final Hyperpriors PRIORS =
      new Hyperpriors(
          1,
          0.7,
          List.of(
              new TruncatedNormal(0, 1.5),
              new TruncatedNormal(-1, 1.5),
              new TruncatedNormal(0.5, 0.7),
              new TruncatedNormal(0.5, 1)),
          new TruncatedNormal(0, 0.7),
          new TruncatedNormal(1, 1));

  private SmallPanel() {}

  static Series series() {
    Rng rng = Rng.stream(3);
    DMatrixRMaj outcome = rng.normals(6, STEPS.length);
    outcome.set(1, 0, Double.NaN);
    outcome.set(1, 1, Double.NaN);
    outcome.set(2, 2, Double.NaN);
    outcome.set(4, 3, Double.NaN);
    BitSet treated = new BitSet();
    treated.set(4, 7);
    treated.set(2 * 7 + 5, 3 * 7);
    return new Series(
        new Observations(
            List.of("a", "b", "c", "d", "e", "f"),
            List.of("1", "2", "3", "6", "7", "8", "9"),
            outcome,
            treated,
            List.of(rng.normals(6, STEPS.length)),
            STEPS));
  }
}
