package org.rankwise.results;

import java.nio.file.Path;
import java.util.List;
import org.rankwise.core.check.Checks;
import org.rankwise.core.check.Wording;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Fit;
import org.rankwise.mcmc.DrawSink;
import org.rankwise.mcmc.Posterior;
import org.rankwise.output.DrawFiles;
import org.rankwise.output.ResultFolder;

/**
 * A sink that streams every draw of one run to draws-N.csv, one file a chain, in the form that
 * Stan's readers take. The files appear with the fit's other results, and closing the sink before
 * then discards them.
 *
 * <pre>{@code
 * try (StanDraws draws = StanDraws.in(folder, 4)) {
 *   Results.of(Mcmc.gibbs().chains(4).sink(draws).fit(model)).writeTo(draws);
 * }
 * }</pre>
 */
public final class StanDraws implements DrawSink, AutoCloseable {
  private final ResultFolder folder;
  private final DrawFiles files;
  private final int chains;
  private Stage stage = Stage.NEW;

  private enum Stage {
    NEW,
    SAMPLING,
    WRITTEN,
    CLOSED
  }

  private StanDraws(ResultFolder folder, int chains) {
    this.folder = folder;
    this.chains = chains;
    files = new DrawFiles(folder, chains);
  }

  /** Claims a folder of results, until it is closed, for a run with this many chains. */
  public static StanDraws in(Path folder, int chains) {
    Checks.atLeast("The number of chains", 1, chains);
    ResultFolder opened = ResultFolder.open(folder);
    try {
      return new StanDraws(opened, chains);
    } catch (RuntimeException failure) {
      opened.close();
      throw failure;
    }
  }

  @Override
  public void start(List<String> names) {
    advance(Stage.NEW, Stage.SAMPLING);
    files.start(names);
  }

  @Override
  public void accept(int chain, double[] values) {
    if (chain >= chains) {
      throw otherChains();
    }
    files.accept(chain, values);
  }

  @Override
  public void close() {
    if (stage != Stage.CLOSED) {
      stage = Stage.CLOSED;
      try (folder) {
        files.close();
      }
    }
  }

  /** Completes the files, and returns the set of results that they are in. */
  ResultFolder finish(Fit fit) {
    if (!(fit instanceof Posterior posterior)) {
      throw new BadInputException("A fit by " + fit.method() + " sends no draws to a sink.");
    }
    if (posterior.samples().draws(0).length != chains) {
      throw otherChains();
    }
    advance(Stage.SAMPLING, Stage.WRITTEN);
    files.finish(posterior);
    return folder;
  }

  private void advance(Stage from, Stage to) {
    if (stage != from) {
      throw new BadInputException(
          "A StanDraws serves one run: give it to Mcmc.sink, fit, and then write the results once.");
    }
    stage = to;
  }

  private BadInputException otherChains() {
    return new BadInputException(
        "The sink expects " + Wording.counted(chains, "chain") + ". Give the sampler as many.");
  }
}
