// The command line. It has no Java API, and is open so that picocli can fill the options.
open module org.rankwise.cli {
  requires info.picocli;
  requires me.tongfei.progressbar;
  requires org.rankwise.examples;
  requires org.rankwise.io;
}
