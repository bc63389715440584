package org.rankwise.model;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;

/**
 * Data, a likelihood and a sum of terms: cell (i, j) has the density p(y_ij | mean_ij, variance),
 * where mean_ij adds up the terms at that cell. Immutable: each method returns a changed copy.
 */
public final class Model {
  private final Table responses;
  private final Likelihood likelihood;
  private final List<Term> terms;
  private final Scaling scaling;
  private final @Nullable Table weights;
  private final @Nullable Term offset;

  private Model(
      Table responses,
      Likelihood likelihood,
      List<Term> terms,
      Scaling scaling,
      @Nullable Table weights,
      @Nullable Term offset) {
    this.responses = responses;
    this.likelihood = likelihood;
    this.terms = terms;
    this.scaling = scaling;
    this.weights = weights;
    this.offset = offset;
  }

  /** Starts a model with no terms, Gaussian noise per response and {@link Scaling#CENTER}. */
  public static Model of(Table responses) {
    if (responses.observations() == 0) {
      throw new BadInputException("No response is observed, so there is nothing to fit.");
    }
    return new Model(responses, Likelihoods.gaussian(), List.of(), Scaling.CENTER, null, null);
  }

  /** Sets the likelihood, refusing a response that it cannot produce. */
  public Model likelihood(Likelihood chosen) {
    if (!chosen.columns().isEmpty() && chosen.columns().size() != responses.columns()) {
      throw new BadInputException(
          "There are %d likelihoods for %d columns. Give one for each column."
              .formatted(chosen.columns().size(), responses.columns()));
    }
    if (chosen instanceof CellLikelihood cells) {
      cells.requireSuits(responses);
    }
    responses.forEach(
        (i, j, value) -> {
          if (!chosen.ofColumn(j).supports(value)) {
            throw new BadInputException(
                "The value "
                    + value
                    + " in row '"
                    + responses.rowNames().get(i)
                    + "', column '"
                    + responses.columnNames().get(j)
                    + "' is impossible under the likelihood ("
                    + chosen.ofColumn(j)
                    + "). Correct it or choose another likelihood.");
          }
        });
    return new Model(responses, chosen, terms, scaling, weights, offset);
  }

  /** Returns the likelihood. */
  public Likelihood likelihood() {
    return likelihood;
  }

  /** Adds a term to the mean. */
  public Model plus(Term term) {
    if (term.knownMatrix().isPresent()) {
      return withOffset(term);
    }
    if (terms.stream().anyMatch(other -> other.name().equals(term.name()))) {
      throw new BadInputException(
          "The model already has a term named '" + term.name() + "'. Give each term its own name.");
    }
    List<Term> more = Stream.concat(terms.stream(), Stream.of(term.placedOn(responses))).toList();
    return new Model(responses, likelihood, more, scaling, weights, offset);
  }

  private Model withOffset(Term known) {
    if (offset != null) {
      throw new BadInputException("The model already has an offset. Give their sum as one.");
    }
    DesignChecks.requireOffset(known, responses);
    return new Model(responses, likelihood, terms, scaling, weights, known);
  }

  /** Returns the values of the {@link Terms#offset}, if the model has one. */
  public Optional<Table> offset() {
    return Optional.ofNullable(offset).flatMap(Term::knownMatrix);
  }

  /** Returns this model with each term replaced by a function of it. */
  public Model mapTerms(UnaryOperator<Term> change) {
    Model changed = new Model(responses, likelihood, List.of(), scaling, weights, offset);
    for (Term term : terms) {
      changed = changed.plus(change.apply(term));
    }
    return changed;
  }

  /**
   * Returns a recipe's fitted model under the priors that were declared for it, and any other model
   * as it is. Recipes take a model so, as does an engine that cannot run a recipe's own priors.
   */
  public Model asDeclared() {
    return new Model(
        responses,
        likelihood,
        terms.stream().map(Term::asDeclared).toList(),
        scaling,
        weights,
        offset);
  }

  /** Returns this model on other responses of the same shape, such as a training fold. */
  public Model responses(Table other) {
    if (weights != null) {
      requireWeights(other, weights);
    }
    if (offset != null) {
      DesignChecks.requireOffset(offset, other);
    }
    return new Model(other, likelihood, terms, scaling, weights, offset)
        .likelihood(likelihood)
        .mapTerms(term -> term);
  }

  /** Returns the responses. */
  public Table responses() {
    return responses;
  }

  /**
   * Weights the cells: the log likelihood becomes the sum of w log p(y), so a weight of 2 counts an
   * observation twice. Weights are used as given and pair with the responses by position. Each
   * observed cell needs a positive one, which its repeats share; any others are ignored.
   * Predictions are of ordinary observations, whatever the weight.
   */
  public Model weights(Table chosen) {
    requireWeights(responses, chosen);
    return new Model(responses, likelihood, terms, scaling, chosen, offset);
  }

  /** Returns the cells' weights, if they have any. */
  public Optional<Table> weights() {
    return Optional.ofNullable(weights);
  }

  /** Returns this model without its weights. */
  public Model unweighted() {
    return new Model(responses, likelihood, terms, scaling, null, offset);
  }

  /** Sets how the data are prepared. */
  public Model scaling(Scaling chosen) {
    return new Model(responses, likelihood, terms, chosen, weights, offset);
  }

  /** Returns how the data are prepared. */
  public Scaling scaling() {
    return scaling;
  }

  /**
   * Returns the terms that are learned, which are all but the offset, in the order of their adding.
   */
  public List<Term> terms() {
    return terms;
  }

  @Override
  public String toString() {
    return likelihood
        + "; "
        + Stream.concat(terms.stream(), Stream.ofNullable(offset))
            .map(Term::toString)
            .collect(Collectors.joining("; "));
  }

  private static void requireWeights(Table y, Table weights) {
    if (weights.rows() != y.rows() || weights.columns() != y.columns()) {
      throw new BadInputException(
          "The weights are %d x %d but the responses are %d x %d. Give both the same shape."
              .formatted(weights.rows(), weights.columns(), y.rows(), y.columns()));
    }
    y.forEach(
        (i, j, value) -> {
          double weight = weights.get(i, j);
          if (!(weight > 0)) {
            throw new BadInputException(
                "The weight of row '%s', column '%s' is %s. Give each observed cell a positive weight, or mark the cell as missing."
                    .formatted(
                        y.rowNames().get(i),
                        y.columnNames().get(j),
                        Double.isNaN(weight) ? "missing" : String.valueOf(weight)));
          }
        });
  }
}
