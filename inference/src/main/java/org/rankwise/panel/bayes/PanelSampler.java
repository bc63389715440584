package org.rankwise.panel.bayes;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.core.check.Advice;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.mcmc.Checkpoints;
import org.rankwise.mcmc.DrawSink;
import org.rankwise.mcmc.chain.ChainRunner;
import org.rankwise.mcmc.chain.RunPlan;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.checkpoint.Checkpointer;
import org.rankwise.model.Backend;
import org.rankwise.panel.counterfactual.Counterfactual;
import org.rankwise.panel.counterfactual.EstimatorOptions;
import org.rankwise.panel.counterfactual.MethodFindings;
import org.rankwise.panel.counterfactual.Observations;

/** Runs the chains of the Bayesian panel model under the common stopping rule. */
public final class PanelSampler {
  /** Raised whenever the saved state or the sequence of draws changes. */
  private static final int LAYOUT = 1;

  private static final int PLACEBO_WARMUP = 150;
  private static final int PLACEBO_DRAWS = 300;

  private final Observations data;
  private final EstimatorOptions options;
  private final Series series;
  private ObjIntConsumer<double[]> stream = (values, chain) -> {};

  private PanelSampler(Observations data, EstimatorOptions options) {
    this.data = data;
    this.options = options;
    series = new Series(data);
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

  private Counterfactual run() {
    int limit = Math.min(data.units(), data.periods()) - 1;
    int columns =
        options.rank.isPresent()
            ? Math.min(limit, options.rank.getAsInt())
            : FactorCount.cap(series, limit, options.seed, options.progress);
    RunPlan plan =
        new RunPlan(
            options.chains,
            options.warmup,
            options.draws,
            options.maxDraws,
            options.threads,
            options.progress);
    List<PanelChain> chains =
        Parallel.map(options.chains, options.threads, c -> chain(c, columns, plan));
    List<String> names = chains.get(0).names();
    PanelSamples samples = new PanelSamples(names, sample(chains, plan), options.warmup);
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
    return new PanelPosterior(data, chains, samples, findings);
  }

  private PanelChain chain(int index, int columns, RunPlan plan) {
    Rng rng = Rng.stream(options.seed, index);
    // Readers of Stan's files need a first column lp__, which Stan too fills with 0 if it has none.
    Consumer<double[]> listener =
        options.sink == null
            ? values -> {}
            : values ->
                stream.accept(
                    DoubleStream.concat(DoubleStream.of(0), Arrays.stream(values)).toArray(),
                    index);
    return new PanelChain(
        new PanelState(series, Hyperpriors.DEFAULT, columns).scatter(rng), plan, rng, listener);
  }

  private ChainRunner.Run sample(List<PanelChain> chains, RunPlan plan) {
    Checkpoints asked = options.checkpoints;
    try (Checkpointer checkpointer =
        asked == null
            ? Checkpointer.none()
            : Checkpointer.in(
                asked.folder(), fingerprint(), asked.interval(), asked.resumes(), asked.keeps())) {
      AtomicReference<ChainRunner> running = new AtomicReference<>();
      Consumer<Checkpoint> state =
          checkpoint -> {
            Objects.requireNonNull(running.get()).saveOrRestore(checkpoint);
            chains.forEach(chain -> chain.saveOrRestore(checkpoint));
          };
      ChainRunner runner =
          new ChainRunner(
              chains,
              plan,
              new ChainRunner.Pauses(
                  checkpointer.intervalNanos(), () -> checkpointer.saveIfDue(state)));
      running.set(runner);
      if (checkpointer.resumes()) {
        checkpointer.restore(state);
      }
      runner.warmUp();
      DrawSink sink = options.sink;
      if (sink != null) {
        List<String> names =
            Stream.concat(Stream.of("lp__"), chains.get(0).names().stream()).toList();
        sink.start(names);
        stream =
            checkpointer.journalled(
                (values, chain) -> sink.accept(chain, values),
                chains.size(),
                names.size(),
                runner.drawn());
      }
      ChainRunner.Run run = runner.sample();
      checkpointer.finish(state);
      return run;
    }
  }

  private byte[] fingerprint() {
    List<Object> facts =
        new ArrayList<>(
            List.of(
                LAYOUT,
                Backend.inUse(),
                options.rank,
                options.chains,
                options.warmup,
                options.draws,
                options.maxDraws,
                options.seed,
                options.sink == null));
    facts.addAll(List.of(data.units(), data.treated().hashCode(), Arrays.hashCode(data.steps())));
    facts.add(Arrays.hashCode(data.outcome().data));
    data.covariates().forEach(covariate -> facts.add(Arrays.hashCode(covariate.data)));
    return facts.toString().getBytes(StandardCharsets.UTF_8);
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
