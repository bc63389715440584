package org.rankwise.recipe.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.Outcome;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Listing;
import org.rankwise.mode.TuningPath;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.model.Model;

/** A recipe's estimate in original units, with the record of the fits that led to it. */
public final class RecipeFit extends DrawFit implements Estimate {
  private final double objective;
  private final double stationarity;
  private final int iterations;
  private final Map<String, Double> tuning;
  private final List<TuningPath> paths;
  private final Map<String, Listing> tables;

  private RecipeFit(
      Model model, Outcome outcome, Draw draw, double objective, double stationarity, Log log) {
    super(model, outcome, List.of(draw), List.of(draw));
    this.objective = objective;
    this.stationarity = stationarity;
    tables = Collections.unmodifiableMap(new TreeMap<>(log.tables));
    iterations = log.iterations;
    paths = List.copyOf(log.paths);
    tuning = Collections.unmodifiableMap(new TreeMap<>(log.tuning));
  }

  /** Collects what happens during one run of a recipe. */
  public static final class Log {
    private final long began = System.nanoTime();
    private final String method;
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Map<String, Double> tuning = new HashMap<>();
    private final List<TuningPath> paths = new ArrayList<>();
    private final Map<String, Listing> tables = new HashMap<>();
    private int iterations;
    private boolean settled = true;

    public Log(String method) {
      this.method = method;
    }

    public Estimate count(Estimate fit) {
      iterations += fit.iterations();
      return fit;
    }

    public void warn(String warning) {
      warnings.add(warning);
    }

    /** Warns, and marks the run as unconverged. */
    public void unsettled(String warning) {
      settled = false;
      warn(warning);
    }

    public void compared(TuningPath path) {
      paths.add(path);
    }

    public void list(String name, Listing table) {
      tables.put(name, table);
    }

    public void tuned(String name, double value) {
      tuning.put(name, value);
    }

    /** Takes each term's matrix by name and the noise sds, in original units, and the last fit. */
    public Estimate finish(
        Model model, Map<String, Factors> matrices, CellScales noise, Estimate last) {
      if (!last.converged()) {
        // The engine's own warning comes last. Any before it describe the working table, not the
        // user's.
        warn(last.warnings().get(last.warnings().size() - 1));
      }
      Draw draw =
          new Draw(
              model.terms().stream()
                  .map(term -> Objects.requireNonNull(matrices.get(term.name())))
                  .toList(),
              Arrays.stream(noise.values().data).map(sd -> sd * sd).toArray());
      return new RecipeFit(
          model, outcome(last.converged()), draw, last.objective(), last.stationarity(), this);
    }

    /** Takes the estimate in original units, and the solution that it came from. */
    public Estimate finish(Model model, Draw draw, double objective, Solution last) {
      iterations += last.iterations();
      return new RecipeFit(
          model, outcome(last.converged()), draw, objective, last.stationarity(), this);
    }

    private Outcome outcome(boolean converged) {
      double seconds = (System.nanoTime() - began) / 1e9;
      return new Outcome(method, settled && converged, seconds, List.copyOf(warnings));
    }
  }

  @Override
  public double objective() {
    return objective;
  }

  @Override
  public int iterations() {
    return iterations;
  }

  @Override
  public double stationarity() {
    return stationarity;
  }

  @Override
  public Map<String, Double> tuning() {
    return tuning;
  }

  @Override
  public List<TuningPath> tuningPaths() {
    return paths;
  }

  @Override
  public Map<String, Listing> tables() {
    return tables;
  }
}
