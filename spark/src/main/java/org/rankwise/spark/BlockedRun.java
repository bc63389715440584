package org.rankwise.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rankwise.core.draws.Reports;
import org.rankwise.data.BadInputException;
import org.rankwise.mcmc.chain.ChainRunner;
import org.rankwise.mcmc.chain.RunPlan;
import org.rankwise.mcmc.chain.Verdict;
import org.rankwise.mcmc.gibbs.RankSearch;
import org.rankwise.mcmc.gibbs.ratings.RatingsScales;

/** Fits a blocked table: chooses the rank, and runs the chains side by side until the plan ends. */
final class BlockedRun {
  private static final int PILOT_SWEEPS = 40;

  private final BlockedTable table;
  private final FitOptions options;
  private final Lineage lineage;
  private final Jobs jobs;

  /** A term of full rank could not be told from the noise. */
  private final int rankLimit;

  /** The kept draws of all chains, and how the run went. */
  record Result(List<BlockedChain.Kept> draws, FitReport report) {}

  BlockedRun(BlockedTable table, FitOptions options, Lineage lineage, Jobs jobs) {
    this.table = table;
    this.options = options;
    this.lineage = lineage;
    this.jobs = jobs;
    long shorter = Math.min(table.lines(Axis.ROWS), table.lines(Axis.COLUMNS));
    if (options.rank() > shorter) {
      throw new BadInputException(
          "Rank "
              + options.rank()
              + " was asked for, but a "
              + table.lines(Axis.ROWS)
              + " x "
              + table.lines(Axis.COLUMNS)
              + " matrix has rank at most "
              + shorter
              + ". Lower the rank, or leave it to be learned.");
    }
    rankLimit = Math.toIntExact(shorter - 1);
  }

  Result run() {
    RunPlan plan = options.plan();
    int rank = options.rank() > 0 ? options.rank() : pilotCap();
    List<BlockedChain> chains =
        IntStream.range(0, plan.chains())
            .mapToObj(c -> new BlockedChain(table, options, lineage, jobs, c, rank))
            .toList();
    ChainRunner runner = new ChainRunner(chains, plan, ChainRunner.Pauses.NONE);
    runner.warmUp();
    // The pilot is short and can miss weak factors that a full warm-up finds.
    while (plan.warmup() > 0 && raiseCap(chains)) {
      runner.restartWarmUp();
      runner.warmUp();
    }
    ChainRunner.Run run = runner.sample();
    chains.forEach(BlockedChain::release);
    return new Result(
        chains.stream().flatMap(chain -> chain.kept().stream()).toList(), report(run, chains));
  }

  private int pilotCap() {
    int first = RankSearch.firstCap(rankLimit);
    if (first == rankLimit) {
      return first;
    }
    BlockedChain pilot = new BlockedChain(table, options, lineage, jobs, -2, first);
    do {
      for (int done = 0; done < PILOT_SWEEPS; done++) {
        pilot.warmUp(done, PILOT_SWEEPS);
        Reports.advance(options.plan().progress(), "choosing the rank", done + 1, PILOT_SWEEPS);
      }
    } while (raiseCap(List.of(pilot)) && pilot.scales().rank() < rankLimit);
    pilot.release();
    return pilot.scales().rank();
  }

  private boolean raiseCap(List<BlockedChain> chains) {
    int needed = neededCap(chains);
    boolean raised = needed > chains.get(0).scales().rank();
    if (raised) {
      chains.forEach(chain -> chain.scales().grow(needed));
    }
    return raised;
  }

  private int neededCap(List<BlockedChain> chains) {
    return options.rank() > 0
        ? options.rank()
        : chains.stream()
            .mapToInt(chain -> RankSearch.nextCap(chain.scales().strengths(), rankLimit))
            .max()
            .orElseThrow();
  }

  private FitReport report(ChainRunner.Run run, List<BlockedChain> chains) {
    List<String> warnings = new ArrayList<>();
    if (table.missing > 0) {
      warnings.add(
          "Cells whose value is null or NaN count as missing: "
              + table.missing
              + " of "
              + (table.cells + table.missing)
              + ".");
    }
    Verdict verdict = run.verdict();
    if (!verdict.converged()) {
      warnings.add(
          verdict.explain(BlockedChain.monitoredNames(table).get(verdict.worst()), run.draws()));
    }
    RatingsScales scales = chains.get(0).scales();
    int rank = (int) Arrays.stream(scales.strengths()).filter(strength -> strength > 1).count();
    if (rank == scales.rank() && neededCap(chains) > rank) {
      warnings.add(
          "The fit uses all of its "
              + rank
              + " factors, so the rank may be higher. Fit again with a larger rank or a longer warm-up.");
    }
    return new FitReport(
        rank,
        verdict.converged(),
        verdict.maxRhat(),
        verdict.minEssBulk(),
        run.draws(),
        List.copyOf(warnings));
  }
}
