package org.rankwise.core.draws;

import java.util.List;
import org.rankwise.core.problem.ParameterBlock;

/**
 * What an engine has learned beside the terms' matrices and the noise, in working units.
 *
 * @param likelihood the free coordinates of the likelihoods' own parameters
 * @param scales each term's prior scale: one value, or one for each column of its matrix
 * @param sides the side priors' parameters, which have no unit
 */
public record Hyperparameters(
    double[] likelihood, List<double[]> scales, List<ParameterBlock> sides) {
  /** For an engine that reports none. */
  public static final Hyperparameters NONE =
      new Hyperparameters(new double[0], List.of(), List.of());
}
