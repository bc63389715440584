package org.rankwise.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * Runs the benchmarks that are named, or all, each in a JVM of its own, and prints one Markdown
 * table. Real data and peers are looked for under ../shared, or the folder in RANKWISE_SHARED.
 */
public final class Suite {
  static final Path SHARED = Path.of(System.getenv().getOrDefault("RANKWISE_SHARED", "../shared"));
  static final Path DATA = SHARED.resolve("data");

  /** The exit status of a benchmark that lacks a peer or its data, and has said which. */
  static final int SKIPPED = 77;

  private record Entry(String name, String heap, Class<?> main) {}

  private static final List<Entry> ENTRIES =
      List.of(
          new Entry("defaults", "256m", DefaultRuns.class),
          new Entry("speedup", "256m", Speedup.class),
          new Entry("convergence", "256m", Convergence.class),
          new Entry("stan", "256m", StanComparison.class),
          new Entry("kernels", "256m", KernelRates.class),
          new Entry("sizes", "2g", Sizes.class),
          new Entry("ratings", "2g", RatingsScaling.class),
          new Entry("ratings-heap", "2g", RatingsScaling.WholeFit.class),
          new Entry("reading", "1g", LongFileReading.class),
          new Entry("svd", "2g", TruncatedSvdComparison.class),
          new Entry("srrr", "1g", SrrrPath.class),
          new Entry("nuclear", "2g", NuclearPathSpeed.class),
          new Entry("sess", "1g", WideSess.class),
          new Entry("similarity", "2g", OnlineSimilarity.class),
          new Entry("spark", "256m", SparkComparison.class));

  private Suite() {}

  /** Prints the machine and then the table. */
  public static void main(String[] names) throws IOException, InterruptedException {
    List<String> known = ENTRIES.stream().map(Entry::name).toList();
    if (!known.containsAll(List.of(names))) {
      System.err.println("Choose from: " + String.join(", ", known) + ".");
      System.exit(2);
    }
    System.out.println(machine() + "\n\n| Benchmark | Measure | Result |\n|---|---|---|");
    for (Entry entry : ENTRIES) {
      if (names.length == 0 || List.of(names).contains(entry.name)) {
        String label = "`" + entry.name + "`";
        for (String line : Subprocess.java(entry.heap, entry.main).lines().toList()) {
          System.out.println("| " + label + Figure.SEPARATOR + line + " |");
          label = "";
        }
      }
    }
  }

  /** Ends a benchmark, with a row that says so, if something that it needs is absent. */
  static void require(boolean present, String what) {
    if (!present) {
      Figure.print("Not run", "needs %s", what);
      System.exit(SKIPPED);
    }
  }

  private static String machine() throws IOException {
    Path description = Path.of("/proc/cpuinfo");
    String processor =
        (Files.isReadable(description) ? Files.readAllLines(description) : List.<String>of())
            .stream()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse(System.getProperty("os.arch"));
    String kernels = System.getenv("OPENBLAS_CORETYPE");
    return String.format(
        Locale.ROOT,
        "%d cores of %s, %.0f GB, %s, Java %s%s.",
        Runtime.getRuntime().availableProcessors(),
        processor,
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize()
            / 0x1p30,
        System.getProperty("os.name"),
        System.getProperty("java.version"),
        kernels == null ? "" : ", OpenBLAS held to its " + kernels + " kernels");
  }
}
