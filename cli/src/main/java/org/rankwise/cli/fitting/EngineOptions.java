package org.rankwise.cli.fitting;

import org.jspecify.annotations.Nullable;
import org.rankwise.cli.options.Heading;
import picocli.CommandLine.Option;

/** The options that choose the engine and tune a recipe. {@link Engines} acts on them. */
@Heading("Method")
public final class EngineOptions {
  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "auto (default), or one of the methods at the end of this help.")
  String method = "auto";

  @Option(
      names = "--lambda",
      paramLabel = "V",
      description = "The penalty of a penalised method. Default: tuned.")
  public @Nullable Double lambda;

  @Option(
      names = "--folds",
      paramLabel = "N",
      description = "The folds of cross-validation. Default: 5.")
  @Nullable Integer folds;

  /** Tells whether --method has this name. */
  public boolean is(String name) {
    return method.equalsIgnoreCase(name);
  }
}
