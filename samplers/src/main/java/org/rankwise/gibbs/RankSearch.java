package org.rankwise.gibbs;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.fit.Progress;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Matrices;
import org.rankwise.prior.FactorPrior;
import org.rankwise.problem.Cells;
import org.rankwise.problem.Problem;
import org.rankwise.problem.WorkingTerm;
import org.rankwise.random.Rng;
import org.rankwise.result.Reports;
import org.rankwise.result.Spectra;

/**
 * Finds how many columns each learned-rank term needs. A short pilot chain runs under a small cap,
 * which doubles until some columns stay idle. All chains then share the caps, and so one posterior.
 */
public final class RankSearch {
  private static final int FIRST_CAP = 8;
  private static final int SPARE_COLUMNS = 2;
  private static final int PILOT_SWEEPS = 80;

  /** A column is in use when its singular value passes this share of the noise's largest. */
  private static final double IN_USE = 0.5;

  private RankSearch() {}

  /** Returns the starting caps: each fixed rank, and a small cap where the rank is learned. */
  public static int[] firstCaps(Problem problem) {
    return problem.terms().stream()
        .mapToInt(
            term ->
                term.prior() instanceof FactorPrior factors
                    ? factors.rank().orElse(capped(FIRST_CAP, term))
                    : 0)
        .toArray();
  }

  /** Returns each term's number of factor columns, or 0 for a term without factors. */
  public static int[] caps(Sweep sweep, long seed, Progress progress) {
    Problem problem = sweep.problem();
    int[] caps = firstCaps(problem);
    boolean raised = true;
    for (int round = 0; raised && anyMayGrow(problem, caps); round++) {
      GibbsSampler pilot = new GibbsSampler(sweep, caps, Rng.stream(seed, -2, round));
      for (int done = 1; done <= PILOT_SWEEPS; done++) {
        pilot.sweep(true);
        Reports.advance(progress, "choosing the rank", done, PILOT_SWEEPS);
      }
      raised = raise(caps, List.of(pilot));
    }
    return caps;
  }

  /**
   * Doubles each cap that leaves one of the chains too few idle columns; tells whether any rose.
   */
  public static boolean raise(int[] caps, List<GibbsSampler> chains) {
    boolean raised = false;
    for (int t = 0; t < caps.length; t++) {
      for (GibbsSampler chain : chains) {
        TermState term = chain.state().terms.get(t);
        if (mayGrow(term.term, caps[t]) && inUse(chain.state(), term) > caps[t] - SPARE_COLUMNS) {
          caps[t] = capped(2 * caps[t], term.term);
          raised = true;
        }
      }
    }
    return raised;
  }

  // A cap just short of the limit would save little and might force a restart.
  private static int capped(int cap, WorkingTerm term) {
    return cap + SPARE_COLUMNS >= term.rankLimit() ? term.rankLimit() : cap;
  }

  /** Tells whether {@link #mayGrow} holds for some term. */
  public static boolean anyMayGrow(Problem problem, int[] caps) {
    return IntStream.range(0, caps.length).anyMatch(t -> mayGrow(problem.terms().get(t), caps[t]));
  }

  /** Tells whether a term learns its rank and could have more columns than {@code cap}. */
  public static boolean mayGrow(WorkingTerm term, int cap) {
    return term.prior() instanceof FactorPrior factors
        && factors.rank().isEmpty()
        && cap < term.rankLimit();
  }

  private static long inUse(GibbsState state, TermState term) {
    Cells cells = state.cells;
    double edge =
        Spectra.noiseEdge(
            Math.min(cells.rows(), term.term.design().width()),
            cells.columns(),
            cells.observedShare());
    DMatrixRMaj whitened =
        Matrices.scaleRows(term.right, Arrays.stream(state.precisions()).map(Math::sqrt).toArray());
    return Arrays.stream(Dense.singularValuesOfProduct(term.features(), whitened))
        .filter(value -> value > IN_USE * edge)
        .count();
  }
}
