package org.rankwise.cli.job;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rankwise.core.screening.Finding;
import org.rankwise.mcmc.chain.NonConvergence;
import picocli.CommandLine.Model.CommandSpec;

/** Rewords a sampler's advice with the options that this run has, and what its data showed. */
final class ConvergenceAdvice {
  private static final Map<Finding.Concern, String> SUSPECTS =
      Map.of(
          Finding.Concern.MISSING_CODE, "missing codes",
          Finding.Concern.OUTLIER, "outliers",
          Finding.Concern.DUPLICATE, "duplicates",
          Finding.Concern.ROW_SIZES, "unlike sizes",
          Finding.Concern.BINARY, "0/1 values");

  private final CommandSpec command;
  private final Set<Finding.Concern> found = EnumSet.noneOf(Finding.Concern.class);

  ConvergenceAdvice(CommandSpec command) {
    this.command = command;
  }

  void consider(Finding finding) {
    found.add(finding.concern());
  }

  /** Returns a warning, with its advice replaced if it is on convergence. */
  String reworded(String warning) {
    return NonConvergence.endOf(warning)
        .map(
            cause ->
                warning.substring(0, warning.length() - cause.advice().length()) + advice(cause))
        .orElse(warning);
  }

  private String advice(NonConvergence cause) {
    String rank = command.findOption("--latent") == null ? "--rank" : "--latent or --rank";
    return switch (cause) {
      case TOO_SHORT ->
          isGiven("--draws")
              ? "The chains are too short. Raise --draws, or leave it out to sample until they converge."
              : "The chains are too short. Allow more with --max-draws.";
      case NOISE_UNIDENTIFIED ->
          "The chains disagree on a noise sd, which a longer run is unlikely to mend."
              + suspects()
              + " Factors can stand in for the noise of a variable that others nearly determine, such as a total: remove it, or set a low "
              + rank
              + ".";
      case SEVERAL_MODES ->
          "The chains disagree, which a longer run is unlikely to mend."
              + suspects()
              + " If the report's traces drift, raise --warmup; if they stay apart, the chains sit in different modes, so set a low "
              + rank
              + (usesGradients() ? " or use --method gibbs." : ".");
    };
  }

  private String suspects() {
    List<String> named = found.stream().filter(SUSPECTS::containsKey).map(SUSPECTS::get).toList();
    return named.isEmpty()
        ? ""
        : " First see to the " + String.join(" and the ", named) + " that were warned of.";
  }

  private boolean isGiven(String name) {
    return command.commandLine().getParseResult().hasMatchedOption(name);
  }

  private boolean usesGradients() {
    String method = command.commandLine().getParseResult().matchedOptionValue("--method", "auto");
    return method.matches("(?i)nuts|mala|lmc");
  }
}
