package org.rankwise.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rankwise.data.BadInputException;
import org.rankwise.mcmc.chain.Monitored;
import org.rankwise.mcmc.chain.Run;
import org.rankwise.mcmc.chain.RunOptions;
import org.rankwise.mcmc.chain.RunPlan;
import org.rankwise.mcmc.chain.Target;
import org.rankwise.mcmc.chain.Verdict;
import org.rankwise.mcmc.gibbs.RankSearch;
import org.rankwise.mcmc.gibbs.ratings.RatingsScales;

/** A blocked table as the target of a run. Its one cap is the number of factors. */
final class BlockedRun implements Target<BlockedChain> {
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
    Run.Result<BlockedChain> run = Run.sample(this, options.run());
    List<BlockedChain> chains = run.chains();
    chains.forEach(BlockedChain::release);
    return new Result(
        chains.stream().flatMap(chain -> chain.kept().stream()).toList(),
        report(run.monitored(), chains));
  }

  @Override
  public int[] caps() {
    return new int[] {options.rank() > 0 ? options.rank() : pilotCap()};
  }

  @Override
  public List<BlockedChain> start(int[] caps, RunOptions run, RunPlan plan) {
    return IntStream.range(0, plan.chains())
        .mapToObj(c -> new BlockedChain(table, options, lineage, jobs, c, caps[0]))
        .toList();
  }

  @Override
  public List<String> quantities(BlockedChain chain) {
    return BlockedChain.monitoredNames(table);
  }

  @Override
  public boolean raise(int[] caps, List<BlockedChain> chains) {
    int needed = neededCap(chains);
    if (needed <= caps[0]) {
      return false;
    }
    caps[0] = needed;
    chains.forEach(chain -> chain.scales().grow(needed));
    return true;
  }

  private int pilotCap() {
    int first = RankSearch.firstCap(rankLimit);
    if (first == rankLimit) {
      return first;
    }
    BlockedChain pilot = new BlockedChain(table, options, lineage, jobs, -2, first);
    int[] caps = {first};
    RankSearch.pilot(
        PILOT_SWEEPS,
        () -> pilot.warmUp(0, PILOT_SWEEPS),
        () -> raise(caps, List.of(pilot)) && caps[0] < rankLimit,
        options.run().progress);
    pilot.release();
    return caps[0];
  }

  private int neededCap(List<BlockedChain> chains) {
    return options.rank() > 0
        ? options.rank()
        : chains.stream()
            .mapToInt(chain -> RankSearch.nextCap(chain.scales().strengths(), rankLimit))
            .max()
            .orElseThrow();
  }

  private FitReport report(Monitored run, List<BlockedChain> chains) {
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
    run.warning().ifPresent(warnings::add);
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
        run.iterations(),
        List.copyOf(warnings));
  }
}
