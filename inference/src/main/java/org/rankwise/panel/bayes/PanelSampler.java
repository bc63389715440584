package org.rankwise.panel.bayes;

import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.rankwise.core.check.Advice;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.mcmc.Samples;
import org.rankwise.mcmc.chain.Monitored;
import org.rankwise.mcmc.chain.Run;
import org.rankwise.mcmc.chain.RunOptions;
import org.rankwise.mcmc.chain.RunPlan;
import org.rankwise.mcmc.chain.Target;
import org.rankwise.mcmc.checkpoint.Fingerprint;
import org.rankwise.panel.counterfactual.Counterfactual;
import org.rankwise.panel.counterfactual.EstimatorOptions;
import org.rankwise.panel.counterfactual.MethodFindings;
import org.rankwise.panel.counterfactual.Observations;

/** The Bayesian panel model as the target of a run. Its one cap is the number of factors. */
public final class PanelSampler implements Target<PanelChain> {

  private static final int PLACEBO_WARMUP = 150;
  private static final int PLACEBO_DRAWS = 300;

  private final Observations data;
  private final EstimatorOptions options;
  private final Series series;
  private final int limit;

  private PanelSampler(Observations data, EstimatorOptions options) {
    this.data = data;
    this.options = options;
    series = new Series(data);
    limit = Math.min(data.units(), data.periods()) - 1;
  }

  /** Samples the posterior. */
  public static Counterfactual fit(Observations data, EstimatorOptions options) {
    if (data.controls().cardinality() < data.units() + data.periods() + data.covariates().size()) {
      throw new BadInputException(
          "The unit and period effects fit the untreated outcomes exactly, so nothing shows how large"
              + " the noise is. Add units or periods, or use the method did for an estimate alone.");
    }
    return new PanelSampler(data, options).run();
  }

  @Override
  public void identify(Fingerprint fingerprint) {
    fingerprint.facts("panel", options.rank, data.treated(), data.steps());
    fingerprint.table(Table.of(data.outcome()));
    data.covariates().forEach(covariate -> fingerprint.table(Table.of(covariate)));
  }

  @Override
  public int[] caps() {
    return new int[] {
      options.rank.isPresent()
          ? Math.min(limit, options.rank.getAsInt())
          : FactorCount.cap(series, limit, options.seed, options.progress)
    };
  }

  @Override
  public List<PanelChain> start(int[] caps, RunOptions run, RunPlan plan) {
    return run.perChain(
        rng ->
            new PanelChain(
                new PanelState(series, Hyperpriors.DEFAULT, caps[0]).scatter(rng), plan, rng));
  }

  @Override
  public List<String> quantities(PanelChain chain) {
    return chain.names();
  }

  private Counterfactual run() {
    Run.Result<PanelChain> run = Run.sample(this, options);
    int columns = run.caps()[0];
    List<PanelChain> chains = run.chains();
    Monitored monitored = run.monitored();
    Samples samples =
        Samples.of(
            monitored.quantities(),
            monitored.trace().chains(),
            monitored.warmup(),
            monitored.iterations());
    MethodFindings findings =
        new MethodFindings((placebo, seed) -> fit(placebo, forPlacebo(columns, seed)));
    findings.samples = samples;
    findings.converged = samples.converged();
    findings.warnings.addAll(samples.warnings());
    findings.rank =
        IntStream.rangeClosed(0, columns)
            .boxed()
            .max(
                Comparator.comparingDouble(k -> chains.stream().mapToDouble(c -> c.ranks[k]).sum()))
            .orElseThrow();
    findings.tuning.put("factor_columns", (double) columns);
    if (options.rank.isEmpty() && findings.rank == columns && columns < limit) {
      findings.warnings.add(
          "All " + columns + " factors are in use, so there may be more. " + Advice.MORE_FACTORS);
    }
    return new PanelPosterior(data, chains, monitored, findings);
  }

  private EstimatorOptions forPlacebo(int columns, long seed) {
    EstimatorOptions brief = options.forPlacebo(seed);
    brief.rank = OptionalInt.of(columns);
    brief.chains = 1;
    brief.warmup = PLACEBO_WARMUP;
    brief.draws = OptionalInt.of(PLACEBO_DRAWS);
    return brief;
  }
}
