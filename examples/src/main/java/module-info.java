/** Short programs to copy, and simulation studies from the literature. */
@SuppressWarnings("module") // The module named in the qualified export is built later.
module org.rankwise.examples {
  requires transitive org.rankwise.inference;
  requires commons.math3;
  requires ejml.ddense;
  requires org.apache.commons.rng.sampling;
  requires org.apache.commons.rng.simple;
  requires org.rankwise.io;

  exports org.rankwise.examples.studies to
      org.rankwise.cli;
}
