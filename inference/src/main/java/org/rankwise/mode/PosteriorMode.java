package org.rankwise.mode;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.check.Checks;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.Outcome;
import org.rankwise.core.problem.EngineFamily;
import org.rankwise.core.problem.Problem;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Engine;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.mode.descent.Controls;
import org.rankwise.mode.descent.Coordinates;
import org.rankwise.mode.descent.Descent;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.WarmPath;
import org.rankwise.model.Model;

/**
 * The MAP engine, which minimises minus the log likelihood plus each term's penalty, by accelerated
 * block proximal descent on the observed cells. It needs a smooth likelihood with a known variance
 * and priors with fixed scales; default intercepts and row effects are flat. Immutable: each method
 * returns a changed copy. Results involve no seed.
 */
public final class PosteriorMode implements Engine {
  private final Controls controls;
  private final @Nullable DrawFit start;

  private PosteriorMode(Controls controls, @Nullable DrawFit start) {
    this.controls = controls;
    this.start = start;
  }

  /** Returns the engine with its defaults. */
  public static PosteriorMode solver() {
    return new PosteriorMode(
        new Controls(new Accuracy(1e-6, 10_000, Progress.none()), false), null);
  }

  /** Sets the {@link Estimate#stationarity} at which to stop; the default is 1e-6. */
  public PosteriorMode tolerance(double tolerance) {
    return with(controls.accuracy().withTolerance(Checks.fraction("The tolerance", tolerance)));
  }

  /** Returns the tolerance. */
  public double tolerance() {
    return controls.accuracy().tolerance();
  }

  /** Caps the sweeps; the default is 10000. A fit that reaches the cap says so in its warnings. */
  public PosteriorMode maxIterations(int count) {
    return with(
        new Accuracy(tolerance(), Checks.atLeast("The cap on iterations", 1, count), progress()));
  }

  /** Returns the cap on the sweeps. */
  public int maxIterations() {
    return controls.accuracy().maxIterations();
  }

  /** Sets who hears of each sweep and may cancel. */
  public PosteriorMode progress(Progress listener) {
    return with(new Accuracy(tolerance(), maxIterations(), listener));
  }

  /** Returns the listener. */
  public Progress progress() {
    return controls.accuracy().progress();
  }

  /**
   * Starts from an earlier fit to a table of the same shape, or from the first draw of a posterior.
   * Terms are matched by name, and any others start at zero.
   */
  public PosteriorMode start(Fit earlier) {
    if (!(earlier instanceof DrawFit drawn)) {
      throw new BadInputException("Only a fit made by one of Rankwise's engines can be a start.");
    }
    return new PosteriorMode(controls, drawn);
  }

  /** Takes a full SVD in every step: the baseline for tests and benchmarks. */
  PosteriorMode fullDecompositions() {
    return new PosteriorMode(new Controls(controls.accuracy(), true), start);
  }

  /** Finds a mode, which is the global one if the objective is convex. */
  @Override
  public Estimate fit(Model given) {
    Model model = EngineFamily.MAP.resolve(given);
    long began = System.nanoTime();
    EngineFamily.MAP.require(model, "map");
    Problem problem = Problem.of(model);
    Map<String, Factors> matrices =
        start == null
            ? Map.of()
            : Coordinates.fromDraw(problem, start.model(), start.fullDraws().get(0));
    Descent.Result result = Descent.run(problem, matrices, controls);
    List<String> warnings = new ArrayList<>(problem.warnings());
    if (!result.converged()) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The descent stopped unconverged after %d sweeps, with stationarity %.2g against a tolerance of %.2g. Allow more iterations, or standardise the data.",
              result.iterations(),
              result.stationarity(),
              controls.accuracy().tolerance()));
    }
    Draw mode = Coordinates.toDraw(problem, result.terms());
    double seconds = (System.nanoTime() - began) / 1e9;
    return new ModeFit(
        model,
        new Outcome("map", result.converged(), seconds, List.copyOf(warnings)),
        mode,
        result);
  }

  /**
   * Fits models in order, each from the estimate before it. Put the strongest penalty first. A
   * model is fitted only when the stream reaches it, so a path can be cut short.
   */
  public Stream<Estimate> path(List<Model> models) {
    Iterator<Model> remaining = List.copyOf(models).iterator();
    WarmPath<Model, Optional<Estimate>> path =
        new WarmPath<>(
            Optional.empty(),
            (model, last) -> Optional.of(last.map(this::start).orElse(this).fit(model)));
    Iterator<Estimate> estimates =
        new Iterator<>() {

          @Override
          public boolean hasNext() {
            return remaining.hasNext();
          }

          @Override
          public Estimate next() {
            return path.at(remaining.next()).orElseThrow();
          }
        };
    return StreamSupport.stream(
        Spliterators.spliteratorUnknownSize(estimates, Spliterator.ORDERED), false);
  }

  private PosteriorMode with(Accuracy accuracy) {
    return new PosteriorMode(new Controls(accuracy, controls.fullDecompositions()), start);
  }
}
