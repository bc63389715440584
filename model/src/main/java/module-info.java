/** Data, models and results. */
@SuppressWarnings("module") // The modules named in qualified exports are built later.
module org.rankwise.model {
  requires transitive ejml.core;
  requires transitive org.apache.commons.rng.api;
  requires transitive org.jspecify;
  requires commons.math3;
  requires ejml.ddense;
  requires org.apache.commons.numbers.gamma;
  requires org.apache.commons.rng.core;
  requires org.apache.commons.rng.sampling;
  requires org.apache.commons.rng.simple;
  requires static org.bytedeco.openblas;

  exports org.rankwise.data;
  exports org.rankwise.fit;
  exports org.rankwise.likelihood;
  exports org.rankwise.model;
  exports org.rankwise.prior;
  exports org.rankwise.core.check to
      org.rankwise.samplers,
      org.rankwise.inference,
      org.rankwise.io,
      org.rankwise.cli;
  exports org.rankwise.core.screening to
      org.rankwise.samplers,
      org.rankwise.io,
      org.rankwise.cli;
  exports org.rankwise.core.transposed to
      org.rankwise.io,
      org.rankwise.cli;
  exports org.rankwise.core.family to
      org.rankwise.samplers,
      org.rankwise.io;
  exports org.rankwise.core.linalg to
      org.rankwise.samplers,
      org.rankwise.inference,
      org.rankwise.io;
  exports org.rankwise.core.problem to
      org.rankwise.samplers,
      org.rankwise.inference,
      org.rankwise.io;
  exports org.rankwise.core.random to
      org.rankwise.samplers,
      org.rankwise.inference,
      org.rankwise.io;
  exports org.rankwise.core.draws to
      org.rankwise.samplers,
      org.rankwise.inference,
      org.rankwise.io;
}
