package org.rankwise.model;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.Table;
import org.rankwise.prior.Prior;

/** One summand of a model's mean, with its prior. Made by {@link Terms}. */
public final class Term {
  /** What a term's matrix M contributes to the mean. */
  public enum Kind {
    /** M has one row, which is added to every row of the table. */
    INTERCEPT,
    /** The predictors times M. */
    REGRESSION,
    /** M itself. */
    LOW_RANK
  }

  private final String name;
  private final Kind kind;
  private final @Nullable Table predictors;
  private final @Nullable Prior prior;

  Term(String name, Kind kind, @Nullable Table predictors, @Nullable Prior prior) {
    this.name = name;
    this.kind = kind;
    this.predictors = predictors;
    this.prior = prior;
  }

  /** Returns the name under which results are reported. */
  public String name() {
    return name;
  }

  /** Returns the kind of term. */
  public Kind kind() {
    return kind;
  }

  /** Returns the predictors of a regression term. */
  public Optional<Table> predictors() {
    return Optional.ofNullable(predictors);
  }

  /** Returns the prior, or nothing for an intercept with the default weak one. */
  public Optional<Prior> prior() {
    return Optional.ofNullable(prior);
  }

  @Override
  public String toString() {
    return name + " ~ " + (prior == null ? "weak normal" : prior);
  }
}
