package org.rankwise.benchmarks;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.Estimates;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Posterior;
import org.rankwise.mcmc.gibbs.GibbsSampler;
import org.rankwise.mcmc.gibbs.RankSearch;
import org.rankwise.mcmc.gibbs.Sweep;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.prior.Priors;

/**
 * Time per Gibbs sweep of one chain on simulated ratings of rank 20, at 1 and 10 million cells and
 * on one and two threads, and then a whole four-chain fit of the larger.
 */
public final class RatingsScaling {
  private static final int RANK = 20;
  private static final int CELLS_PER_ROW = 100;
  private static final int CELLS_PER_COLUMN = 1000;
  private static final int ROUNDS = 11;

  private RatingsScaling() {}

  /** Ratings with unit signal variance and noise sd 0.5. */
  private record Ratings(DMatrixRMaj users, DMatrixRMaj items) {
    Ratings(int cells) {
      this(
          Matrices.scaled(Rng.stream(1).normals(cells / CELLS_PER_ROW, RANK), 1 / Math.sqrt(RANK)),
          Rng.stream(2).normals(cells / CELLS_PER_COLUMN, RANK));
    }

    double signal(int user, int item) {
      return 3 + Matrices.dot(users.data, user * RANK, items.data, item * RANK, RANK);
    }

    Model model() {
      Rng rng = Rng.stream(3);
      TableBuilder builder = Table.builder(names(users), names(items));
      for (int i = 0; i < users.numRows; i++) {
        int user = i;
        rng.ints(0, items.numRows)
            .distinct()
            .limit(CELLS_PER_ROW)
            .forEach(item -> builder.add(user, item, signal(user, item) + 0.5 * rng.normal()));
      }
      return Models.ratings(builder.build())
          .mapTerms(
              term ->
                  term.name().equals(Models.LATENT) ? term.withPrior(Priors.factors(RANK)) : term);
    }

    private static List<String> names(DMatrixRMaj factor) {
      return IntStream.range(0, factor.numRows).mapToObj(Integer::toString).toList();
    }
  }

  /**
   * Times the three cases in turn, round after round, so that a drift in the machine's speed
   * cancels.
   */
  public static void main(String[] arguments) {
    Problem large = Problem.of(new Ratings(10_000_000).model());
    GibbsSampler small = sampler(Problem.of(new Ratings(1_000_000).model()), 1);
    GibbsSampler alone = sampler(large, 1);
    GibbsSampler shared = sampler(large, 2);
    // The first round is the JIT compiler's.
    List<double[]> rounds =
        Stream.generate(
                () -> new double[] {seconds(small, 10), seconds(alone, 1), seconds(shared, 1)})
            .limit(ROUNDS + 1)
            .toList()
            .subList(1, ROUNDS + 1);
    ToDoubleFunction<ToDoubleFunction<double[]>> median =
        figure -> Figure.median(rounds.stream().mapToDouble(figure));
    Figure.print("A sweep of 1 million cells", "%.2f s", median.applyAsDouble(round -> round[0]));
    Figure.print(
        "A sweep of 10 million",
        "%.1f times as long",
        median.applyAsDouble(round -> round[1] / round[0]));
    Figure.print(
        "The same on two threads",
        "%.2f times as fast",
        median.applyAsDouble(round -> round[1] / round[2]));
  }

  private static GibbsSampler sampler(Problem problem, int threads) {
    return new GibbsSampler(
        new Sweep(problem, threads), RankSearch.firstCaps(problem), null, Rng.stream(4));
  }

  private static double seconds(GibbsSampler sampler, int sweeps) {
    long start = System.nanoTime();
    IntStream.range(0, sweeps).forEach(done -> sampler.sweep(true));
    return (System.nanoTime() - start) / 1e9 / sweeps;
  }

  /** Fits 10 million cells for long enough to fill the store of draws, and scores the fit. */
  public static final class WholeFit {
    private WholeFit() {}

    /** Runs the fit. */
    public static void main(String[] arguments) {
      Ratings ratings = new Ratings(10_000_000);
      Posterior posterior = Mcmc.gibbs().warmup(10).draws(6).fit(ratings.model());
      Estimates fitted = posterior.fitted();
      double squares =
          IntStream.range(0, 5000)
              .mapToDouble(
                  k ->
                      Math.pow(
                          fitted.summary(20 * k, 2 * k, 0.9).estimate()
                              - ratings.signal(20 * k, 2 * k),
                          2))
              .average()
              .orElseThrow();
      Figure.print(
          "Four chains of 16 sweeps on 10 million cells, in 2 GB",
          "%.0f s, rank %d, error of the signal %.3f",
          posterior.seconds(),
          posterior.rank(Models.LATENT),
          Math.sqrt(squares));
    }
  }
}
