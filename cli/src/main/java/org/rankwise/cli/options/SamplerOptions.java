package org.rankwise.cli.options;

import java.nio.file.Files;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.mcmc.Checkpoints;
import org.rankwise.output.ResultFolder;
import picocli.CommandLine.Option;

/** The options of a sampler that keeps checkpoints and can write its draws. */
public final class SamplerOptions extends ChainOptions {
  @Option(names = "--save-draws", description = "Writes every draw, one file a chain.")
  public boolean saveDraws;

  @Option(
      names = "--resume",
      description = "Continues an interrupted run from its checkpoint in --out.")
  public boolean resume;

  @Option(
      names = "--checkpoint-every",
      paramLabel = "SECONDS",
      description = "The time between checkpoints. Default: 30.")
  public @Nullable Double seconds;

  @Override
  public void check(boolean samples, String where) {
    super.check(samples, where);
    Choices.refuseUnless(samples, "--save-draws", saveDraws, where);
    Choices.refuseUnless(samples, "--resume", resume, where);
    Choices.refuseUnless(samples, "--checkpoint-every", seconds, where);
    if (seconds != null && !(seconds >= 0 && seconds < 1e9)) {
      throw new BadInputException(
          "--checkpoint-every takes seconds, from 0 up, not " + seconds + ".");
    }
  }

  /** Returns the checkpoints in a folder of results, and says whether a run resumes from them. */
  public Checkpoints checkpoints(ResultFolder folder, Console console) {
    Checkpoints usual = folder.checkpoints();
    Checkpoints timed =
        seconds == null ? usual : usual.every(Duration.ofMillis(Math.round(1000 * seconds)));
    if (!resume) {
      return timed;
    }
    console.say(
        Files.exists(folder.checkpointFolder())
            ? "Resuming from the checkpoint."
            : "There is no checkpoint, so the run starts afresh.");
    return timed.resuming();
  }
}
