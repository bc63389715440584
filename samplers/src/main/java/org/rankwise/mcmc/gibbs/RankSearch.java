package org.rankwise.mcmc.gibbs;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.rankwise.core.draws.EarlierFit;
import org.rankwise.core.draws.Reports;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.chain.Failures;
import org.rankwise.prior.FactorPrior;

/**
 * Finds how many columns each learned-rank term needs. A short pilot chain runs under a small cap,
 * which grows until some columns stay idle. All chains then share the caps, and so one posterior.
 */
public final class RankSearch {
  private static final int FIRST_CAP = 8;
  private static final int SPARE_COLUMNS = 2;
  private static final int PILOT_SWEEPS = 60;

  private RankSearch() {}

  /** Returns the starting caps: each fixed rank, and a small cap where the rank is learned. */
  public static int[] firstCaps(Problem problem) {
    return capsFrom(problem, term -> FIRST_CAP);
  }

  /** Returns caps with some room above the ranks of an earlier fit. */
  public static int[] capsAround(Problem problem, Fit start) {
    return capsFrom(problem, term -> EarlierFit.rank(start, term) * 5 / 4 + 2 * SPARE_COLUMNS);
  }

  /** Returns each term's number of factor columns, or 0 for a term without factors. */
  public static int[] caps(Sweep sweep, long seed, Progress progress) {
    int[] caps = firstCaps(sweep.problem());
    if (anyMayGrow(sweep.problem(), caps)) {
      GibbsSampler chain = new GibbsSampler(sweep, caps, null, Rng.stream(seed, -2));
      pilot(
          PILOT_SWEEPS,
          () -> chain.sweep(true),
          () -> raise(caps, List.of(chain)) && anyMayGrow(sweep.problem(), caps),
          progress);
    }
    return caps;
  }

  /**
   * Runs any sampler's pilot chain, in rounds of so many sweeps.
   *
   * @param raise adds columns if too few are idle, and tells whether another round is due
   */
  public static void pilot(int sweeps, Runnable sweep, BooleanSupplier raise, Progress progress) {
    do {
      for (int done = 1; done <= sweeps; done++) {
        try {
          sweep.run();
        } catch (ArithmeticException failure) {
          throw Failures.located("Stopped at iteration " + done + " of the pilot run", failure);
        }
        Reports.advance(progress, "choosing the rank", done, sweeps);
      }
    } while (raise.getAsBoolean());
  }

  /** Tells whether a chain that uses so many of its columns has too few idle. */
  public static boolean isCrowded(long inUse, int cap) {
    return inUse > cap - SPARE_COLUMNS;
  }

  /** Gives all chains more columns wherever one has too few idle; tells whether any cap rose. */
  public static boolean raise(int[] caps, List<GibbsSampler> chains) {
    boolean raised = false;
    for (int t = 0; t < caps.length && !chains.isEmpty(); t++) {
      WorkingTerm term = chains.get(0).state().terms.get(t).term;
      if (mayGrow(term, caps[t]) && isCrowded(term, caps[t], t, chains)) {
        caps[t] = capped(grown(caps[t]), term);
        for (GibbsSampler chain : chains) {
          chain.grow(t, caps[t]);
        }
        raised = true;
      }
    }
    return raised;
  }

  /** Tells whether some term learns its rank and could have more columns than its cap. */
  public static boolean anyMayGrow(Problem problem, int[] caps) {
    return IntStream.range(0, caps.length).anyMatch(t -> mayGrow(problem.terms().get(t), caps[t]));
  }

  /** Tells whether term number {@code index} could use more columns and has none idle. */
  public static boolean isFull(WorkingTerm term, int cap, int index, List<GibbsSampler> chains) {
    return mayGrow(term, cap) && chains.stream().anyMatch(chain -> chain.use().now(index) >= cap);
  }

  /** Returns the starting cap of a low-rank term whose rank is at most {@code limit}. */
  public static int firstCap(int limit) {
    return Math.min(FIRST_CAP, limit);
  }

  /** Returns the cap that a low-rank term needs, given singular values over the noise edge. */
  public static int nextCap(double[] strengths, int limit) {
    int cap = strengths.length;
    long inUse = Arrays.stream(strengths).filter(strength -> strength > ColumnUse.IN_USE).count();
    boolean crowded = cap + SPARE_COLUMNS >= limit ? inUse >= cap : isCrowded(inUse, cap);
    return crowded ? Math.min(grown(cap), limit) : cap;
  }

  private static int grown(int cap) {
    return cap + Math.max(FIRST_CAP, cap / 2);
  }

  static boolean mayGrow(WorkingTerm term, int cap) {
    return term.prior() instanceof FactorPrior factors
        && factors.rank().isEmpty()
        && cap < term.rankLimit();
  }

  private static int[] capsFrom(Problem problem, ToIntFunction<WorkingTerm> learned) {
    return problem.terms().stream()
        .mapToInt(
            term ->
                term.prior() instanceof FactorPrior factors
                    ? factors.rank().orElseGet(() -> capped(learned.applyAsInt(term), term))
                    : 0)
        .toArray();
  }

  /**
   * At the limit the noise is no longer identified and mixes slowly, so the last step there needs
   * every column in use in every chain.
   */
  private static boolean isCrowded(
      WorkingTerm term, int cap, int index, List<GibbsSampler> chains) {
    if (term.design().isIdentity() && cap + SPARE_COLUMNS >= term.rankLimit()) {
      return chains.stream().allMatch(chain -> chain.use().now(index) >= cap);
    }
    return chains.stream().anyMatch(chain -> isCrowded(chain.use().peak(index), cap));
  }

  private static int capped(int cap, WorkingTerm term) {
    return Math.min(cap, term.rankLimit());
  }
}
