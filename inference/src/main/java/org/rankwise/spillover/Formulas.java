package org.rankwise.spillover;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.data.BadInputException;
import org.rankwise.spillover.equations.Feature;

/** Turns the terms that a user writes into those of the working models. */
record Formulas(UnitTable table) {
  private static final String SHARE = "share";

  List<List<Feature>> ofTreatment(List<List<String>> written) {
    List<List<Feature>> models =
        written.isEmpty() ? List.of(confounders()) : written.stream().map(this::parse).toList();
    for (Feature term : models.stream().flatMap(List::stream).toList()) {
      if (term.involvesTreatment()) {
        throw new BadInputException(
            "The treatment model has the term '" + term.name() + "', but takes only confounders.");
      }
    }
    return models;
  }

  List<List<Feature>> ofOutcome(List<List<String>> written) {
    if (!written.isEmpty()) {
      return written.stream().map(this::parse).toList();
    }
    List<Feature> terms = new ArrayList<>(confounders());
    terms.add(treatment());
    terms.add(share());
    return List.of(terms);
  }

  private List<Feature> confounders() {
    return IntStream.range(0, table.confounders.size())
        .mapToObj(k -> new Feature(table.confounders.get(k), false, 0, List.of(k)))
        .toList();
  }

  private Feature treatment() {
    return new Feature(table.treatment, true, 0, List.of());
  }

  private Feature share() {
    boolean taken = table.confounders.contains(SHARE) || table.treatment.equals(SHARE);
    return new Feature(taken ? "(" + SHARE + ")" : SHARE, false, 1, List.of());
  }

  private List<Feature> parse(List<String> terms) {
    return terms.stream().flatMap(term -> product(term.strip()).stream()).toList();
  }

  private List<Feature> product(String term) {
    List<Feature> whole = named(term);
    int colon = term.lastIndexOf(':');
    if (whole.isEmpty() && colon < 0) {
      throw new BadInputException(
          "A model has the term '%s', which is not '%s', '%s' or a confounder (%s). Join the factors of a product with a colon."
              .formatted(
                  term, table.treatment, share().name(), String.join(", ", table.confounders)));
    }
    if (!whole.isEmpty()) {
      return whole;
    }
    List<Feature> last = product(term.substring(colon + 1));
    return product(term.substring(0, colon)).stream()
        .flatMap(first -> last.stream().map(second -> times(first, second)))
        .toList();
  }

  /** Returns the variable of this name, or a category's indicators. */
  private List<Feature> named(String name) {
    return Stream.concat(confounders().stream(), Stream.of(treatment(), share()))
        .filter(any -> any.name().equals(name) || any.name().startsWith(name + "="))
        .toList();
  }

  private static Feature times(Feature first, Feature second) {
    String name = first.name() + ":" + second.name();
    int power = first.sharePower() + second.sharePower();
    if (power > Feature.HIGHEST_POWER) {
      throw new BadInputException(
          "The term '" + name + "' has a power of the share above the third. Leave it out.");
    }
    return new Feature(
        name,
        first.treated() || second.treated(),
        power,
        Stream.concat(first.confounders().stream(), second.confounders().stream()).toList());
  }
}
