package org.rankwise.saved;

/** Why a file cannot be opened. {@link SavedFit} puts the file's name in front. */
final class Unusable extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Unusable(String reason) {
    super(reason);
  }

  static Unusable damaged(String detail) {
    return new Unusable(
        "it is damaged, cut short or not a saved fit ("
            + detail
            + "). Copy it afresh, or fit again.");
  }

  static Unusable newer(String feature) {
    return new Unusable(
        "it has " + feature + ", which needs a newer Rankwise. Upgrade, or fit again.");
  }
}
