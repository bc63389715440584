/** Markov chain Monte Carlo and its diagnostics. */
@SuppressWarnings("module") // The module named in qualified exports is built later.
module org.rankwise.samplers {
  requires transitive org.rankwise.model;
  requires commons.math3;
  requires ejml.ddense;

  exports org.rankwise.density;
  exports org.rankwise.diagnostics;
  exports org.rankwise.mcmc;
  exports org.rankwise.mcmc.chain to
      org.rankwise.inference,
      org.rankwise.cli;
  exports org.rankwise.diagnostics.split to
      org.rankwise.inference;
  exports org.rankwise.mcmc.kernel to
      org.rankwise.inference;
  exports org.rankwise.mcmc.checkpoint to
      org.rankwise.inference;
  exports org.rankwise.mcmc.simulate to
      org.rankwise.inference;
  exports org.rankwise.mcmc.gibbs to
      org.rankwise.inference;
  exports org.rankwise.mcmc.gibbs.conditionals to
      org.rankwise.inference;
  exports org.rankwise.mcmc.gradient to
      org.rankwise.inference;
}
