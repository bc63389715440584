package org.rankwise.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/**
 * Runs the manual's commands and Java in the working folder, and each listed method's example. It
 * is a process of its own, as their paths are relative.
 */
final class ManualRunner {
  /** The module that has Spark on its class path tests this page. */
  private static final String SPARK_PAGE = "spark.md";

  private static final Pattern CLASS = Pattern.compile("(?m)^(?:public |final )*class (\\w+)");

  /** A fragment may use these, and whatever earlier fragments of its page declared. */
  private static final String GIVEN =
      """
      public class Given {
        static Table x = InputFile.of(Path.of("examples/data/x.csv")).matrix().table();
        static Table y = InputFile.of(Path.of("examples/data/y.csv")).matrix().table();
        static Model model = Models.regression(x, y);
        static Posterior posterior = Mcmc.gibbs().warmup(50).draws(100).fit(model);
        static Fit fit = posterior;
      }
      """;

  private ManualRunner() {}

  public static void main(String[] arguments) throws Exception {
    List<ManualPage> pages = ManualPage.all();
    if (arguments[0].equals("java")) {
      runJava(pages);
      return;
    }
    List<String> last = List.of();
    for (List<String> command :
        Stream.concat(
                pages.stream().flatMap(page -> page.commands().stream()),
                MethodsCommand.examples().stream())
            .toList()) {
      if (!command.equals(last)) {
        run(command);
      }
      last = command;
    }
  }

  private static void run(List<String> command) {
    if (command.stream().anyMatch(word -> word.contains("../shared"))) {
      Rankwise.parser().parseArgs(command.toArray(String[]::new));
      return;
    }
    // A study takes minutes, but describing it checks its name, settings and methods.
    boolean study =
        command.get(0).equals("study") && command.size() > 1 && !command.contains("--describe");
    String[] words =
        Stream.concat(command.stream(), study ? Stream.of("--describe") : Stream.empty())
            .toArray(String[]::new);
    StringWriter said = new StringWriter();
    long start = System.nanoTime();
    int status = Rankwise.run(new PrintWriter(said), new PrintWriter(said), words);
    System.out.println(
        (status == 0 ? "ran " : "FAILED ")
            + String.join(" ", words)
            + " in "
            + (System.nanoTime() - start) / 1_000_000
            + " ms");
    if (status != 0) {
      System.out.println(said);
    }
  }

  private static void runJava(List<ManualPage> pages) throws Exception {
    String imports = imports();
    Map<String, String> sources = new LinkedHashMap<>(Map.of("Given", imports + GIVEN));
    for (ManualPage page : pages) {
      StringBuilder fragments = new StringBuilder();
      int depth = 0;
      for (String block :
          page.name().equals(SPARK_PAGE) ? List.<String>of() : page.blocks("java")) {
        Optional<String> whole =
            CLASS.matcher(block).results().map(found -> found.group(1)).findFirst();
        if (whole.isPresent()) {
          sources.put(whole.get(), block.contains("import ") ? block : imports + block);
        } else {
          // A class for each fragment lets it declare a name again.
          fragments.append("new Object() { void run() throws Exception {\n").append(block);
          depth++;
        }
      }
      String name = "Page_" + page.name().replaceAll("\\W", "_");
      sources.put(
          name,
          imports
              + "public class "
              + name
              + " extends Given { public static void main(String[] a) throws Exception {\n"
              + fragments
              + "}}.run();".repeat(depth)
              + "}}");
    }
    List<String> options = new ArrayList<>(List.of("-proc:none", "-encoding", "UTF-8"));
    for (Map.Entry<String, String> source : sources.entrySet()) {
      options.add(
          Files.writeString(Path.of(source.getKey() + ".java"), source.getValue()).toString());
    }
    if (ToolProvider.getSystemJavaCompiler().run(null, null, null, options.toArray(String[]::new))
        != 0) {
      throw new IllegalStateException("The manual's Java does not compile.");
    }
    try (URLClassLoader loader = new URLClassLoader(new URL[] {Path.of("").toUri().toURL()})) {
      for (String name : sources.keySet()) {
        if (sources.get(name).contains("void main(")) {
          long start = System.nanoTime();
          loader
              .loadClass(name)
              .getMethod("main", String[].class)
              .invoke(null, (Object) new String[0]);
          System.out.println(
              "ran " + name + " in " + (System.nanoTime() - start) / 1_000_000 + " ms");
        }
      }
    }
  }

  /** Imports the exported packages alone, so that the manual cannot lean on an internal class. */
  private static String imports() throws IOException {
    List<String> packages =
        new ArrayList<>(
            List.of("java.util", "java.nio.file", "org.ejml.data", "org.apache.commons.rng"));
    for (String module : List.of("model", "samplers", "inference", "io")) {
      String declaration =
          Files.readString(ManualPage.ROOT.resolve(module + "/src/main/java/module-info.java"));
      Pattern.compile("exports ([\\w.]+);")
          .matcher(declaration)
          .results()
          .forEach(export -> packages.add(export.group(1)));
    }
    return packages.stream().map(name -> "import " + name + ".*; ").collect(Collectors.joining());
  }
}
