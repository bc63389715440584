package org.rankwise.benchmarks;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.examples.robustrank.ScreeningStudy.Clustered;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.nuclear.NuclearPath;
import org.rankwise.recipe.nuclear.NuclearPath.Point;

/**
 * Times the nuclear-norm path with and without the exact reduction, on Zhou and Zhao's design. The
 * one argument is the number of rows, by default 40; there are 25 times as many predictors and as
 * many responses, and half as many clusters.
 */
public final class NuclearPathSpeed {
  private static final int LAMBDAS = 100;

  private NuclearPathSpeed() {}

  private record Timed(List<Solution> fits, double seconds) {}

  /** Prints the seconds that each path takes on its thread, and how far their solutions differ. */
  public static void main(String[] args) {
    int rows = args.length > 0 ? Integer.parseInt(args[0]) : 40;
    Clustered data = Clustered.simulate(rows, 25 * rows, 25 * rows, rows / 2, Rng.stream(1));
    Regression whole = Regression.of(data.x(), data.y(), false);
    double[] lambdas = Penalties.grid(0.95 * NuclearPath.largest(whole), 0.001 / 0.95, LAMBDAS);
    // A first pass warms up the code that both use.
    time(data, path -> path.reduced(lambdas));
    Timed plain = time(data, path -> path.plain(lambdas));
    Timed reduced = time(data, path -> path.reduced(lambdas));
    double difference =
        IntStream.range(0, LAMBDAS)
            .mapToDouble(k -> distance(plain.fits.get(k), reduced.fits.get(k)))
            .max()
            .orElseThrow();
    Figure.print(
        "%d penalties, %d × %,d → %,d: reduced against plain"
            .formatted(LAMBDAS, rows, 25 * rows, 25 * rows),
        "%.1f times as fast, in %.2f s; solutions within %.0e; %d fits unconverged",
        plain.seconds / reduced.seconds,
        reduced.seconds,
        difference,
        Stream.concat(plain.fits.stream(), reduced.fits.stream())
            .filter(fit -> !fit.converged())
            .count());
  }

  private static Timed time(Clustered data, Function<NuclearPath, Iterator<Point>> route) {
    long began = Figure.processorNanos();
    NuclearPath path =
        new NuclearPath(
            Regression.of(data.x(), data.y(), false),
            Priors::nuclearNorm,
            PosteriorMode.solver().tolerance(1e-7));
    List<Solution> fits = new ArrayList<>();
    route.apply(path).forEachRemaining(point -> fits.add(point.fit()));
    return new Timed(fits, (Figure.processorNanos() - began) / 1e9);
  }

  private static double distance(Solution plain, Solution other) {
    DMatrixRMaj difference = plain.matrix();
    double size = Matrices.dot(difference, difference);
    Dense.addOuter(-1, other.left(), other.right(), difference);
    return Math.sqrt(Matrices.dot(difference, difference) / size);
  }
}
