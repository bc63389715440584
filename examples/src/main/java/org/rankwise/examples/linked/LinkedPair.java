package org.rankwise.examples.linked;

import org.rankwise.data.Table;
import org.rankwise.model.Modules;
import org.rankwise.study.Study;

/** Section 8.2: shared and individual structure in two matrices with the same columns. */
public final class LinkedPair {
  private static final int RANK = 5;

  private static final String DESCRIPTION =
      """
      Section 8.2 of Lock: two 500 x 100 matrices with unit noise, a shared module and one each of
      their own, all of rank 5. In even-C a module is C times a product of standard normal factors.
      In mixed its singular values are log-uniform over a factor of 20.
      Methods:
        ev-bidifac   empirical variational Bayes, with the noise estimated
        unifac       nuclear norms at the edge of the noise, whose variance is given
      """;

  private LinkedPair() {}

  /** Returns the study. */
  public static Study<?> study() {
    Table frame = LinkedSample.frame(2, 1);
    return LinkedMethods.withEvenSettings(
            Study.of(DESCRIPTION + LinkedMethods.METRICS), frame, RANK)
        .setting(
            "mixed",
            random ->
                LinkedSample.draw(
                    frame, Modules.all(frame), LinkedSample.Signal.mixed(RANK), random))
        .method("ev-bidifac", (sample, seed) -> LinkedMethods.evBidifac(sample))
        .method("unifac", (sample, seed) -> LinkedMethods.bidifac(sample));
  }
}
