package org.rankwise.fit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;

/**
 * What is known of rows that were not fitted, for {@link Fit#predictNew}. Everything pairs with the
 * ids by position, and with the fit's columns by name. Immutable: each method returns a changed
 * copy.
 */
public final class NewRows {
  private final List<String> ids;
  private @Nullable Table predictors;
  private @Nullable Table offset;
  private @Nullable Table observed;
  private List<Table> limits = List.of();
  private final Map<String, List<String>> labels = new HashMap<>();

  private NewRows(List<String> ids) {
    this.ids = List.copyOf(ids);
  }

  /** Starts with rows of which nothing is known but their ids. */
  public static NewRows named(List<String> ids) {
    return new NewRows(ids);
  }

  /** Starts with the rows of a table of predictors. */
  public static NewRows of(Table predictors) {
    return named(predictors.rowNames()).with(changed -> changed.predictors = predictors);
  }

  /** Gives each row's label in a term's grouping. A label that was not fitted is a new group. */
  public NewRows groups(String term, List<String> given) {
    requireRows("labels of '" + term + "'", given.size());
    return with(changed -> changed.labels.put(term, List.copyOf(given)));
  }

  /** Returns the labels given for a term. */
  public Optional<List<String>> groups(String term) {
    return Optional.ofNullable(labels.get(term));
  }

  /** Gives the offset: one column for all responses, or one for each. */
  public NewRows offset(Table values) {
    requireRows("offsets", values.rows());
    return with(changed -> changed.offset = values);
  }

  /** Returns the offset, if one was given. */
  public Optional<Table> offset() {
    return Optional.ofNullable(offset);
  }

  /** Gives the responses that are observed, from which the rows' factors are inferred. */
  public NewRows observed(Table responses) {
    requireRows("responses", responses.rows());
    return with(changed -> changed.observed = responses);
  }

  /** Returns the observed responses, if any were given. */
  public Optional<Table> observed() {
    return Optional.ofNullable(observed);
  }

  /** Gives the detection limits of those responses, as for {@code Likelihoods.censored}. */
  public NewRows limits(Table lower, Table upper) {
    requireRows("lower limits", lower.rows());
    requireRows("upper limits", upper.rows());
    return with(changed -> changed.limits = List.of(lower, upper));
  }

  /** Returns the lower and the upper limits, or an empty list. */
  public List<Table> limits() {
    return limits;
  }

  /** Returns the rows' ids. */
  public List<String> ids() {
    return ids;
  }

  /** Returns the predictors, if any were given. */
  public Optional<Table> predictors() {
    return Optional.ofNullable(predictors);
  }

  private void requireRows(String what, int count) {
    if (count != ids.size()) {
      throw new BadInputException(
          "There are %d new rows but %d rows of %s. Give one for each."
              .formatted(ids.size(), count, what));
    }
  }

  private NewRows with(Consumer<NewRows> change) {
    NewRows changed = new NewRows(ids);
    changed.predictors = predictors;
    changed.offset = offset;
    changed.observed = observed;
    changed.limits = limits;
    changed.labels.putAll(labels);
    change.accept(changed);
    return changed;
  }
}
