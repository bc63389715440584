package org.rankwise.output;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rankwise.mcmc.DrawSink;
import org.rankwise.mcmc.Posterior;
import org.rankwise.mcmc.Samples;
import org.rankwise.output.text.NumberText;

/** Streams draws to draws-N.csv, one file a chain, in the form that Stan's readers take. */
public final class DrawFiles implements DrawSink, AutoCloseable {
  /** The room kept at the top of each file for settings that are known only at the end. */
  private static final int PREAMBLE_BYTES = 200;

  /** The sampler's limit, without which cmdstanr counts no trajectory as cut short. */
  private static final int MAX_TREE_DEPTH = 10;

  private final ResultFolder folder;
  private final List<String> fileNames;
  private final List<Writer> writers = new ArrayList<>();
  private boolean hasTreeDepths;
  private long samplingStartedAt;
  private volatile long lastDrawAt;

  /** Reserves the files' names. Nothing is written until sampling starts. */
  public DrawFiles(ResultFolder folder, int chains) {
    this.folder = folder;
    fileNames = IntStream.rangeClosed(1, chains).mapToObj(c -> "draws-" + c + ".csv").toList();
    folder.reserve(fileNames);
  }

  @Override
  public void start(List<String> names) {
    for (String fileName : fileNames) {
      try {
        writers.add(Files.newBufferedWriter(folder.stage(fileName)));
      } catch (IOException failure) {
        throw folder.failure(fileName, failure);
      }
      append(writers.size() - 1, padded("") + String.join(",", names) + "\n");
    }
    hasTreeDepths = names.contains("treedepth__");
    samplingStartedAt = System.nanoTime();
  }

  @Override
  public void accept(int chain, double[] values) {
    append(
        chain,
        Arrays.stream(values)
            .mapToObj(NumberText::shortest)
            .collect(Collectors.joining(",", "", "\n")));
    lastDrawAt = System.nanoTime();
  }

  /** Completes the files with the run's length and timing. */
  public void finish(Posterior posterior) {
    finish(posterior.samples(), posterior.seconds());
  }

  /** Does the same for a run that took {@code total} seconds and fitted no model of ours. */
  public void finish(Samples samples, double total) {
    double sampling = Math.min(total, (lastDrawAt - samplingStartedAt) / 1e9);
    String timing =
        String.format(
            Locale.ROOT,
            "#  Elapsed Time: %.3f seconds (Warm-up)\n#  %.3f seconds (Sampling)\n#  %.3f seconds (Total)\n",
            total - sampling,
            sampling,
            total);
    for (int chain = 0; chain < writers.size(); chain++) {
      append(chain, timing);
    }
    close();
    for (int chain = 0; chain < fileNames.size(); chain++) {
      String settings =
          String.format(
              Locale.ROOT,
              "# id = %d\n# num_samples = %d\n# num_warmup = %d\n# save_warmup = 0\n# thin = 1\n# method = sample\n# model = rankwise\n%s",
              chain + 1,
              samples.iterations(),
              samples.warmup(),
              hasTreeDepths ? "# max_depth = " + MAX_TREE_DEPTH + "\n" : "");
      try (OutputStream top =
          Files.newOutputStream(folder.stage(fileNames.get(chain)), StandardOpenOption.WRITE)) {
        top.write(padded(settings).getBytes(StandardCharsets.US_ASCII));
      } catch (IOException failure) {
        throw folder.failure(fileNames.get(chain), failure);
      }
    }
  }

  @Override
  public void close() {
    WriteFailure first = null;
    for (int chain = 0; chain < writers.size(); chain++) {
      try {
        writers.get(chain).close();
      } catch (IOException failure) {
        first = first == null ? folder.failure(fileNames.get(chain), failure) : first;
      }
    }
    writers.clear();
    if (first != null) {
      throw first;
    }
  }

  private void append(int chain, String text) {
    try {
      writers.get(chain).write(text);
    } catch (IOException failure) {
      throw folder.failure(fileNames.get(chain), failure);
    }
  }

  private static String padded(String comments) {
    return comments + "#" + " ".repeat(PREAMBLE_BYTES - comments.length() - 2) + "\n";
  }
}
