/** Reading users' files and writing results. */
@SuppressWarnings("module") // The module named in qualified exports is built later.
module org.rankwise.io {
  requires transitive org.rankwise.inference;
  requires com.fasterxml.aalto;
  requires com.fasterxml.jackson.core;
  requires commons.math3;
  requires de.siegmar.fastcsv;
  requires echarts;
  requires zrender;
  requires java.xml;
  requires org.apache.commons.compress;
  requires org.codehaus.stax2;

  exports org.rankwise.dataset;
  exports org.rankwise.input;
  exports org.rankwise.results;
  exports org.rankwise.saved;
  exports org.rankwise.studies;
  exports org.rankwise.input.cohort to
      org.rankwise.cli;
  exports org.rankwise.input.formats to
      org.rankwise.cli;
  exports org.rankwise.input.tables to
      org.rankwise.cli;
  exports org.rankwise.output.memory to
      org.rankwise.cli;
  exports org.rankwise.output.predict to
      org.rankwise.cli;
  exports org.rankwise.output.report to
      org.rankwise.cli;
  exports org.rankwise.results.writing to
      org.rankwise.cli;
  exports org.rankwise.output to
      org.rankwise.cli;
}
