/** Procedures built on the engines, and the study runner. */
@SuppressWarnings("module") // The module named in qualified exports is built later.
module org.rankwise.inference {
  requires transitive org.rankwise.samplers;
  requires commons.math3;
  requires ejml.ddense;

  exports org.rankwise.compare;
  exports org.rankwise.debiased;
  exports org.rankwise.method;
  exports org.rankwise.missingness;
  exports org.rankwise.mode;
  exports org.rankwise.panel;
  exports org.rankwise.recipe;
  exports org.rankwise.similarity;
  exports org.rankwise.spillover;
  exports org.rankwise.study;
  exports org.rankwise.variational;
  exports org.rankwise.method.catalogue to
      org.rankwise.io,
      org.rankwise.cli;
}
