/** Procedures built on the engines, and the study runner. */
module org.rankwise.inference {
  requires transitive org.rankwise.samplers;

  exports org.rankwise.study;
}
