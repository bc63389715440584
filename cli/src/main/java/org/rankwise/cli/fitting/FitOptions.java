package org.rankwise.cli.fitting;

import java.util.Set;
import org.rankwise.cli.options.InputOptions;
import org.rankwise.cli.options.OutputOptions;
import org.rankwise.cli.options.RunOptions;
import org.rankwise.cli.options.SamplerOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;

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

  /** Returns the values of --method in a command that has these options. */
  public static Set<String> methods(CommandSpec command) {
    return Method.byName(command).keySet();
  }
}
