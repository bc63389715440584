package org.rankwise.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Records a release's promises. src/release/record runs it on the jars of that release. */
final class ReleaseRecorder {
  private static final int SEEDS = 3;

  private ReleaseRecorder() {}

  /** Takes the release's folder and an empty one to work in. */
  public static void main(String[] arguments) throws IOException {
    Release release = new Release(Path.of(arguments[0]));
    Path work = Path.of(arguments[1]);
    Files.write(release.folder().resolve("flags.txt"), Promises.ofFlags());

    List<String> lines = new ArrayList<>();
    for (String command : release.paragraphs("runs.txt").get(0)) {
      lines.add(command);
      lines.addAll(promisesOf(release, command, work));
      lines.add("");
    }
    Files.write(release.folder().resolve("results.txt"), lines.subList(0, lines.size() - 1));

    Files.createDirectories(release.folder().resolve("fits"));
    for (Release.Saved saved : release.savedFits()) {
      Path out = work.resolve(saved.name());
      release.run(saved.command(), out).succeeded();
      Files.copy(out.resolve("fit.rankwise"), release.fit(saved));
      for (int index = 0; index < saved.predictions().size(); index++) {
        release.predict(saved, index, release.prediction(saved, index)).succeeded();
      }
    }
  }

  /** A seed's draws may differ between releases, so only what all seeds share is promised. */
  private static Set<String> promisesOf(Release release, String command, Path work)
      throws IOException {
    Set<String> shared =
        Promises.ofResults(release.run(command, Files.createTempDirectory(work, "run")));
    for (int seed = 2; seed <= SEEDS && !command.contains("--seed"); seed++) {
      Path out = Files.createTempDirectory(work, "run");
      shared.retainAll(Promises.ofResults(release.run(command + " --seed " + seed, out)));
    }
    return shared;
  }
}
