package org.rankwise.likelihood;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.family.Family;
import org.rankwise.data.BadInputException;

/** A likelihood for each column. Equal ones are one object, and may share a learned variance. */
record PerColumnLikelihood(List<Likelihood> columns) implements Likelihood {
  /** Returns the one likelihood if all are equal. */
  static Likelihood of(List<Likelihood> columns) {
    if (columns.isEmpty()
        || columns.stream()
            .anyMatch(own -> !own.columns().isEmpty() || own instanceof CellLikelihood)) {
      throw new BadInputException("Give one plain likelihood for each column.");
    }
    Map<Object, Likelihood> distinct = new HashMap<>();
    List<Likelihood> shared =
        columns.stream().map(own -> distinct.computeIfAbsent(identity(own), key -> own)).toList();
    return distinct.size() == 1 ? shared.get(0) : new PerColumnLikelihood(shared);
  }

  private static Object identity(Likelihood likelihood) {
    return likelihood instanceof Family.Member member
        ? List.of(member.family(), likelihood.noise())
        : likelihood;
  }

  @Override
  public Noise noise() {
    return Noise.perResponse();
  }

  @Override
  public double logDensity(double observed, double mean, double variance) {
    throw undecided();
  }

  @Override
  public double sample(double mean, double variance, UniformRandomProvider random) {
    throw undecided();
  }

  @Override
  public double expectation(double mean) {
    throw undecided();
  }

  @Override
  public boolean isLocationScale() {
    return columns.stream().allMatch(Likelihood::isLocationScale);
  }

  /** Lists each likelihood with its runs of columns, counted from 1. */
  @Override
  public String toString() {
    Map<Likelihood, List<String>> runs = new LinkedHashMap<>();
    int first = 1;
    for (int last = 1; last <= columns.size(); last++) {
      if (last == columns.size() || !columns.get(last).equals(columns.get(last - 1))) {
        runs.computeIfAbsent(columns.get(last - 1), own -> new ArrayList<>())
            .add(first == last ? String.valueOf(last) : first + "-" + last);
        first = last + 1;
      }
    }
    return runs.entrySet().stream()
        .map(entry -> entry.getKey() + " in columns " + String.join(", ", entry.getValue()))
        .collect(Collectors.joining("; "));
  }

  private static IllegalStateException undecided() {
    return new IllegalStateException("The columns differ in their likelihood. Ask ofColumn first.");
  }
}
