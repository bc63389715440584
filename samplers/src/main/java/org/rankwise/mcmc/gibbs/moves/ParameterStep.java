package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.problem.LikelihoodParameters;
import org.rankwise.core.problem.ParameterScore;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.NewtonStep;
import org.rankwise.mcmc.gibbs.conditionals.StepSizes;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/**
 * Moves each block of the likelihoods' own parameters by a {@link NewtonStep}, whose curvature is
 * the outer product of the cells' scores. The augmentation is integrated out, since it would pin
 * parameters such as cutpoints, so {@link Augmentation} must follow.
 */
public final class ParameterStep implements Move {
  private final StepSizes angles = NewtonStep.angles();

  @Override
  public boolean applies(GibbsState state) {
    return state.problem.parameters().size() > 0;
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    List<LikelihoodParameters.Block> blocks = state.problem.parameters().blocks();
    ParameterScore score = new ParameterScore(state.problem, state.means(), state.variances());
    double[] free = state.parameters();
    angles.reserve(blocks.size());
    for (int b = 0; b < blocks.size(); b++) {
      LikelihoodParameters.Block block = blocks.get(b);
      int size = block.size();
      NewtonStep.Target target =
          (run, gradient, curvature) -> {
            System.arraycopy(run, 0, free, block.from(), size);
            Arrays.fill(gradient, 0);
            // The unit curvature stands for the prior's, where the data say little.
            IntStream.range(0, size).forEach(k -> curvature[k * size + k] += 1);
            return block.logPrior(run, gradient) + score.add(block, free, gradient, curvature);
          };
      double[] run = block.of(free);
      new NewtonStep(new DMatrixRMaj(size, size), angles, state.warmingUp).run(target, run, b, rng);
      System.arraycopy(run, 0, free, block.from(), size);
    }
    state.setParameters(free);
  }

  @Override
  public String draws() {
    return "the likelihood's parameters";
  }

  @Override
  public void saveOrRestore(Checkpoint checkpoint) {
    angles.saveOrRestore(checkpoint);
  }
}
