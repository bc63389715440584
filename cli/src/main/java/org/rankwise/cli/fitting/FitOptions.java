package org.rankwise.cli.fitting;

import org.rankwise.cli.options.InputOptions;
import org.rankwise.cli.options.OutputOptions;
import org.rankwise.cli.options.RunOptions;
import org.rankwise.cli.options.SamplerOptions;
import picocli.CommandLine.Mixin;

/** The options of every command that fits a declared model. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class FitOptions {
  @Mixin public LikelihoodOptions likelihood;
  @Mixin public EngineOptions engine;
  @Mixin public SamplerOptions sampler;
  @Mixin public TuningOptions tuning;
  @Mixin public RunOptions run;
  @Mixin public OutputOptions output;
  @Mixin public ImputationOptions imputations;
  @Mixin public InputOptions input;
}
