/** The command line. It has no Java API. */
module org.rankwise.cli {
  requires info.picocli;
  requires me.tongfei.progressbar;
  requires org.rankwise.examples;
  requires org.rankwise.io;

  opens org.rankwise.cli to
      info.picocli;
}
