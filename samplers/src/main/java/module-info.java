/** Markov chain Monte Carlo and its diagnostics. */
module org.rankwise.samplers {
  requires transitive org.rankwise.model;
  requires commons.math3;
  requires ejml.ddense;

  exports org.rankwise.density;
  exports org.rankwise.diagnostics;
  exports org.rankwise.mcmc;
}
