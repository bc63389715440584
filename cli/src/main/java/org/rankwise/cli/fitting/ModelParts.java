package org.rankwise.cli.fitting;

import java.util.ArrayList;
import java.util.List;
import org.rankwise.data.BadInputException;

/** The options in use that only some methods can run, so that the others refuse them by name. */
public final class ModelParts {
  private static final String ORDINAL = "--likelihood ordinal";
  private static final List<String> SAMPLERS = List.of("auto", "gibbs", "nuts", "mala", "lmc");

  private final FitOptions common;
  private final List<String> given = new ArrayList<>();

  /** Starts with an ordinal likelihood, if any column has one. */
  public ModelParts(FitOptions common) {
    this.common = common;
    if (common.likelihood.hasOrdinal()) {
      given.add(ORDINAL);
    }
  }

  /** Adds an option if it is in use. */
  public ModelParts with(String option, boolean inUse) {
    if (inUse) {
      given.add(option);
    }
    return this;
  }

  /** Refuses a method, or a start, that cannot run them all. */
  public void requireMethod() {
    for (String option : given) {
      boolean variational = option.equals("--offset");
      if (SAMPLERS.stream().noneMatch(common.engine::is)
          && !(variational && common.engine.is("vb"))) {
        throw new BadInputException(
            "--method %s cannot run %s. Use --method gibbs or nuts."
                .formatted(common.engine.method, option));
      }
      if (!variational && "vb".equalsIgnoreCase(common.tuning.start)) {
        throw new BadInputException(
            "--start vb cannot run %s. Use --start random.".formatted(option));
      }
    }
  }

  /** Refuses --compare, whose methods would each be fitted without them. */
  public void refuseComparison() {
    if (!given.isEmpty()) {
      throw new BadInputException(
          "--compare fits each method without %s. Compare fits that have it with --loo and --loo-against."
              .formatted(given.get(0)));
    }
  }

  /** Refuses weights under Gibbs, whose latent values cannot be raised to a power. */
  public void refuseWeightsUnderGibbs() {
    for (String option : List.of(ORDINAL, "--censored")) {
      if (given.contains(option) && common.engine.is("gibbs")) {
        throw new BadInputException(
            "--method gibbs cannot run weights with %s. Use --method nuts.".formatted(option));
      }
    }
  }
}
