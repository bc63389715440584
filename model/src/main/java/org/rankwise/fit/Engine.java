package org.rankwise.fit;

import org.rankwise.model.Model;

/** A way to fit a model: a sampler, an approximation, an optimiser or a recipe. */
@FunctionalInterface
public interface Engine {
  /**
   * Fits a model.
   *
   * @throws org.rankwise.data.BadInputException if this engine cannot fit it
   */
  Fit fit(Model model);
}
