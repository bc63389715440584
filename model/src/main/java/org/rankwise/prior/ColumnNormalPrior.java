package org.rankwise.prior;

import java.util.Map;
import org.rankwise.core.family.Family;

/** Normal entries whose columns' variances are F(3, 3) about a shared half-Cauchy scale. */
record ColumnNormalPrior() implements EffectPrior, Family.Member {
  /**
   * Tails heavy enough for a response on which the term has no effect, and light enough to pool.
   */
  private static final double FREEDOM = 3;

  @Override
  public Scale scale() {
    return Scale.learned();
  }

  @Override
  public Scale columnScale() {
    return Scale.learned(ScaleLaw.varianceRatio(FREEDOM));
  }

  @Override
  public Family family() {
    return new Family("normal-by-column", Map.of());
  }

  @Override
  public String toString() {
    return "normal with a learned scale for each column";
  }
}
