package org.rankwise.cli.panel;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.Heading;
import org.rankwise.cli.options.RunOptions;
import org.rankwise.cli.options.SamplerOptions;
import org.rankwise.panel.PanelEstimator;
import picocli.CommandLine.Option;

/** The options that choose and tune a panel's estimator. */
@Heading("Method")
final class PanelOptions {

  /** The values of --loss. */
  private enum Loss {
    MEAN,
    HALF
  }

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description =
          "auto (default), which is gibbs, or one of the methods at the end of this help.")
  String method = "auto";

  @Option(
      names = "--rank",
      paramLabel = "N",
      description = "The number of factors. Default: learned.")
  @Nullable Integer rank;

  @Option(
      names = "--lambda",
      paramLabel = "V",
      description = "A penalised method's penalty. Default: tuned.")
  @Nullable Double lambda;

  @Option(
      names = "--gamma",
      paramLabel = "V",
      description = "Where scad (3.7) or mcp (3) flattens, in lambdas.")
  @Nullable Double gamma;

  @Option(
      names = "--loss",
      paramLabel = "mean|half",
      description =
          "A penalised method's loss: the mean square (default) or half the sum of squares.")
  @Nullable String loss;

  @Option(
      names = "--no-fixed-effects",
      description = "Drops a penalised method's unit and period effects.")
  boolean noFixedEffects;

  @Option(
      names = "--folds",
      paramLabel = "N",
      description = "How many folds tune the penalty. Default: 5.")
  @Nullable Integer folds;

  /** Returns the estimator, and refuses an option that it cannot honour. */
  PanelEstimator estimator(SamplerOptions sampler, RunOptions run) {
    Map<String, PanelEstimator> named = new LinkedHashMap<>();
    named.put("auto", PanelEstimator.bayesian());
    named.put("gibbs", PanelEstimator.bayesian());
    named.put("did", PanelEstimator.did());
    named.put("nuclear", PanelEstimator.nuclear());
    named.put("scad", PanelEstimator.scad());
    named.put("mcp", PanelEstimator.mcp());
    named.put("farias", PanelEstimator.farias());
    named.put("synthetic-control", PanelEstimator.syntheticControl());
    named.put("two-step", PanelEstimator.twoStep());
    named.put("debiased", PanelEstimator.debiased());
    PanelEstimator chosen =
        Choices.parse("--method", method, named).seed(run.seed).threads(run.threads);
    sampler.check(samples(), "to --method gibbs");
    chosen = Choices.apply(chosen, "--rank", rank, PanelEstimator::rank);
    chosen = Choices.apply(chosen, "--lambda", lambda, PanelEstimator::lambda);
    chosen = Choices.apply(chosen, "--gamma", gamma, PanelEstimator::gamma);
    chosen = Choices.apply(chosen, "--folds", folds, PanelEstimator::folds);
    chosen =
        noFixedEffects ? Choices.naming("--no-fixed-effects", chosen::withoutFixedEffects) : chosen;
    if (loss != null) {
      PanelEstimator half = Choices.naming("--loss", chosen::halfLoss);
      chosen = Choices.parse("--loss", loss, Loss.class) == Loss.HALF ? half : chosen;
    }
    chosen = Choices.apply(chosen, "--chains", sampler.chains, PanelEstimator::chains);
    chosen = Choices.apply(chosen, "--warmup", sampler.warmup, PanelEstimator::warmup);
    chosen = Choices.apply(chosen, "--draws", sampler.draws, PanelEstimator::draws);
    chosen = Choices.apply(chosen, "--max-draws", sampler.maxDraws, PanelEstimator::maxDraws);

    Choices.refuseUnless(
        (rank == null && lambda == null) || is("two-step"),
        "--folds",
        folds,
        "without --rank and --lambda");
    return chosen;
  }

  boolean hasPlacebos() {
    return !is("debiased");
  }

  boolean samples() {
    return is("auto") || is("gibbs");
  }

  private boolean is(String name) {
    return method.equalsIgnoreCase(name);
  }
}
