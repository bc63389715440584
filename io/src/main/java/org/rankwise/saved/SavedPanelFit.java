package org.rankwise.saved;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Summaries;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Summary;
import org.rankwise.output.AtomicFile;
import org.rankwise.panel.PanelFit;
import org.rankwise.panel.PanelFit.Cell;
import org.rankwise.panel.PanelFit.Effect;

/**
 * A panel's effects in one file that every later release opens. It gives what the {@link PanelFit}
 * gave, with intervals at any level. Placebos are refits, and need the panel itself. Immutable.
 *
 * <pre>{@code
 * SavedPanelFit.save(fit, file);
 * Summary att = SavedPanelFit.open(file).att(0.9);
 * }</pre>
 */
public final class SavedPanelFit {
  private final PanelContent content;
  private final List<Cell> identified;

  private SavedPanelFit(PanelContent content) {
    this.content = content;
    identified = PanelContent.identified(content.paths());
  }

  /**
   * Writes the file, which appears whole or not at all. If the fit has a {@link
   * PanelFit#completion}, {@link SavedFit} opens that from the same file.
   */
  public static void save(PanelFit fit, Path file) throws IOException {
    FitFormat.Content completion =
        fit.completion().map(SavedFit::of).map(SavedFit::content).orElse(null);
    AtomicFile.write(file, out -> PanelFormat.write(PanelContent.of(fit), completion, out));
  }

  /**
   * Opens a file, or the {@code fit.rankwise} in a folder of results.
   *
   * @throws BadInputException if it is unreadable, damaged, no panel's, or from a newer release
   */
  public static SavedPanelFit open(Path place) {
    return new SavedPanelFit(SavedFit.read(place, PanelFormat::read));
  }

  /** As {@link PanelFit#att}. */
  public Summary att(double level) {
    return average(0, content.att(), level);
  }

  /** As {@link PanelFit#slopes}. */
  public Map<String, Summary> slopes(double level) {
    Map<String, Summary> slopes = new LinkedHashMap<>();
    content
        .slopes()
        .forEach((name, slope) -> slopes.put(name, average(slopes.size() + 1, slope, level)));
    return Collections.unmodifiableMap(slopes);
  }

  /** As {@link PanelFit#byUnit}. */
  public List<Effect> byUnit(double level) {
    return effects(
        content.byUnit(),
        (effect, cell) -> cell.treated() && cell.unit().equals(effect.label()),
        level);
  }

  /** As {@link PanelFit#byPeriod}. */
  public List<Effect> byPeriod(double level) {
    return effects(
        content.byPeriod(),
        (effect, cell) -> cell.treated() && cell.time() == effect.time(),
        level);
  }

  /** As {@link PanelFit#byEventTime}. */
  public List<Effect> byEventTime(double level) {
    return effects(
        content.byEventTime(), (effect, cell) -> cell.eventTime() == effect.time(), level);
  }

  /** As {@link PanelFit#paths}. */
  public List<Cell> paths(double level) {
    List<Cell> paths = new ArrayList<>();
    int next = 0;
    for (Cell cell : content.paths()) {
      int[] column = Double.isNaN(cell.untreated().estimate()) ? new int[0] : new int[] {next};
      next += column.length;
      Summary untreated = at(level, cell.untreated(), draws -> rowMeans(draws.untreated(), column));
      paths.add(
          new Cell(
              cell.unit(),
              cell.period(),
              cell.time(),
              cell.eventTime(),
              cell.treated(),
              cell.observed(),
              untreated));
    }
    return List.copyOf(paths);
  }

  /** As {@link PanelFit#untreatedDraws}. */
  public Optional<DMatrixRMaj> untreatedDraws() {
    return Optional.ofNullable(content.draws()).map(draws -> draws.untreated().copy());
  }

  /** Returns the method's name, such as "gibbs". */
  public String method() {
    return content.outcome().method();
  }

  /** Tells whether the method met its stopping rule. */
  public boolean converged() {
    return content.outcome().converged();
  }

  /** As {@link PanelFit#rank}. */
  public int rank() {
    return content.rank();
  }

  /** Returns what the user should know about the design or the run. */
  public List<String> warnings() {
    return content.outcome().warnings();
  }

  private Summary average(int column, Summary saved, double level) {
    return at(level, saved, draws -> rowMeans(draws.averages(), new int[] {column}));
  }

  private List<Effect> effects(
      List<Effect> saved, BiPredicate<Effect, Cell> averages, double level) {
    List<Effect> effects = new ArrayList<>();
    for (Effect effect : saved) {
      int[] columns =
          IntStream.range(0, identified.size())
              .filter(n -> averages.test(effect, identified.get(n)))
              .toArray();
      Summary summary =
          at(
              level,
              effect.effect(),
              draws ->
                  Arrays.stream(rowMeans(draws.untreated(), columns))
                      .map(untreated -> effect.observed() - untreated)
                      .toArray());
      effects.add(
          new Effect(effect.label(), effect.time(), effect.cells(), effect.observed(), summary));
    }
    return List.copyOf(effects);
  }

  /** Gives a saved estimate its interval: from its draws if there are any, and otherwise normal. */
  private Summary at(double level, Summary saved, Function<PanelContent.Draws, double[]> own) {
    PanelContent.Draws draws = content.draws();
    if (draws == null || Double.isNaN(saved.estimate())) {
      return Summaries.normal(saved.estimate(), saved.sd(), level);
    }
    Summary spread = Summaries.of(own.apply(draws), level);
    return new Summary(saved.estimate(), saved.sd(), spread.lower(), spread.upper());
  }

  private static double[] rowMeans(DMatrixRMaj draws, int[] columns) {
    double[] means = new double[draws.numRows];
    for (int s = 0; s < means.length; s++) {
      for (int column : columns) {
        means[s] += draws.unsafe_get(s, column);
      }
      means[s] /= columns.length;
    }
    return means;
  }
}
