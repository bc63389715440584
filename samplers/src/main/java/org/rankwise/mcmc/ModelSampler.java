package org.rankwise.mcmc;

import org.rankwise.core.draws.Draw;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.GibbsSampler;
import org.rankwise.mcmc.gradient.ModelDensity;

/** One chain on a model, whichever algorithm moves it. */
interface ModelSampler {
  void warmUp(int iteration, int total);

  void advance(int iteration);

  Draw draw();

  void saveOrRestore(Checkpoint checkpoint);

  /** Returns {@code lp__} and the algorithm's own statistics. */
  double[] statistics();

  /** Gibbs sweeps. They never evaluate the prior's density, so lp__ is the log likelihood. */
  record ByGibbs(GibbsSampler sampler) implements ModelSampler {
    @Override
    public void warmUp(int iteration, int total) {
      sampler.sweep(true);
    }

    @Override
    public void advance(int iteration) {
      sampler.sweep(false);
    }

    @Override
    public Draw draw() {
      return sampler.draw();
    }

    @Override
    public void saveOrRestore(Checkpoint checkpoint) {
      sampler.saveOrRestore(checkpoint);
    }

    @Override
    public double[] statistics() {
      return new double[] {sampler.logLikelihood()};
    }
  }

  /** A gradient kernel on the model's density. */
  record ByGradient(ModelDensity density, GradientChain chain) implements ModelSampler {
    @Override
    public void warmUp(int iteration, int total) {
      chain.warmUp(iteration, total);
    }

    @Override
    public void advance(int iteration) {
      chain.advance(iteration);
    }

    @Override
    public Draw draw() {
      return density.draw(chain.position());
    }

    @Override
    public void saveOrRestore(Checkpoint checkpoint) {
      chain.saveOrRestore(checkpoint);
    }

    @Override
    public double[] statistics() {
      return chain.statistics();
    }
  }
}
