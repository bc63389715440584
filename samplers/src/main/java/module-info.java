/** Markov chain Monte Carlo and its diagnostics. */
@SuppressWarnings("module") // The module named in qualified exports is built later.
module org.rankwise.samplers {
  requires transitive org.rankwise.model;
  requires commons.math3;
  requires ejml.ddense;

  exports org.rankwise.density;
  exports org.rankwise.diagnostics;
  exports org.rankwise.mcmc;
  exports org.rankwise.chain to
      org.rankwise.inference,
      org.rankwise.cli;
  exports org.rankwise.halves to
      org.rankwise.inference;
  exports org.rankwise.kernel to
      org.rankwise.inference;
  exports org.rankwise.tape to
      org.rankwise.inference;
  exports org.rankwise.generative to
      org.rankwise.inference;
  exports org.rankwise.gibbs to
      org.rankwise.inference;
  exports org.rankwise.gradient to
      org.rankwise.inference;
}
