package org.rankwise.core.screening;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds customary codes for a hole, such as -99, that stand apart at one end of a variable.
 *
 * <p>In an exponential tail of scale s, the gap below the k largest values is s E / k with E
 * standard exponential (Renyi's representation). A code stands apart if k gap / s is too large.
 */
final class MissingCodes {
  private static final Pattern NINES = Pattern.compile("-?9{2,}(\\.9+)?|-9(\\.9+)?|-999\\.25");

  /** These are everyday values too, so they must recur. */
  private static final Pattern AMBIGUOUS =
      Pattern.compile(
          "-?(9+[78]?|8+|7+|6{2,})|-[1-6]|-10{2,}|255|-?3276[78]|65535|-?214748364[78]");

  /** Climate files and Stata fill holes with values beyond this. */
  private static final double FILL_VALUE = 1e20;

  private static final int FEWEST_OTHERS = 4;

  /** In a shorter variable, several small negative values may be half of a signed scale. */
  private static final int FEWEST_BESIDE_SEVERAL = 20;

  private static final int MOST_CODES = 4;
  private static final double SURPRISE = 10;
  private static final double HUGE = 1000;

  private final Variable variable;
  private final double threshold;

  private MissingCodes(Variable variable, int variables) {
    this.variable = variable;
    threshold = SURPRISE + Math.log(variables);
  }

  /** Returns the codes of each variable, given also the pool of them all. */
  static List<Set<Double>> in(List<Variable> variables, Variable pool, IntPredicate zeroMayBeCode) {
    int count = variables.size();
    List<Set<Double>> found =
        IntStream.range(0, count)
            .mapToObj(j -> in(variables.get(j), count, zeroMayBeCode.test(j)))
            .toList();
    Map<Double, Integer> cells = new HashMap<>();
    for (int j = 0; j < count; j++) {
      for (double code : found.get(j)) {
        cells.merge(code, variables.get(j).count(code), Integer::sum);
      }
    }
    // A small number that is mostly at home elsewhere stands apart here by chance.
    cells
        .entrySet()
        .removeIf(
            code ->
                code.getKey() != 0
                    && !isPlain(code.getKey())
                    && pool.count(code.getKey()) > 5 * code.getValue());
    Set<Double> codes = new HashSet<>(cells.keySet());
    // A code that is too rare in each variable shows in their pool.
    if (count > 1) {
      codes.addAll(in(pool, 1, false));
    }
    for (int j = 0; j < count; j++) {
      Variable variable = variables.get(j);
      found.get(j).retainAll(codes);
      for (double code : codes) {
        if ((code != 0 || zeroMayBeCode.test(j)) && recursIn(variable, code)) {
          found.get(j).add(code);
        }
      }
    }
    return found;
  }

  private static Set<Double> in(Variable variable, int variables, boolean zeroMayBeCode) {
    MissingCodes search = new MissingCodes(variable, variables);
    Set<Double> codes = new TreeSet<>(search.atEnd(-1));
    codes.addAll(search.atEnd(1));
    if (zeroMayBeCode && variable.count(0) > 0 && search.zeroStandsApart(codes)) {
      codes.add(0.0);
    }
    return codes;
  }

  /** Tells whether a value is a code that another variable gave away, at an end of this one. */
  private static boolean recursIn(Variable variable, double code) {
    if (variable.size() == 0 || (code != variable.min() && code != variable.max())) {
      return false;
    }
    Variable others = variable.where(value -> value != code);
    if (others.size() == 0) {
      return code != 0;
    }
    double gap = Math.max(others.min() - code, code - others.max());
    return code == 0
        ? others.min() >= HUGE || (gap > others.max() - others.min() && others.distinct() > 2)
        : gap > (others.max() - others.min()) / 4 && gap > 1 && others.distinct() > 1;
  }

  /** Peels code-like values off an end, and returns those beyond the innermost telling gap. */
  private List<Double> atEnd(int side) {
    List<Double> peeled = new ArrayList<>();
    int found = 0;
    Variable others = variable;
    while (peeled.size() < MOST_CODES && others.size() > 0) {
      double end = side > 0 ? others.max() : others.min();
      if (!isPlain(end) && !AMBIGUOUS.matcher(Finding.spelled(end)).matches()) {
        break;
      }
      peeled.add(end);
      others = others.where(value -> value != end);
      if (others.size() >= FEWEST_OTHERS && standsApart(peeled, others)) {
        found = peeled.size();
      }
    }
    return peeled.subList(0, found);
  }

  private static boolean isPlain(double value) {
    return Math.abs(value) >= FILL_VALUE || NINES.matcher(Finding.spelled(value)).matches();
  }

  private boolean standsApart(List<Double> peeled, Variable others) {
    double code = peeled.get(peeled.size() - 1);
    int count = peeled.stream().mapToInt(variable::count).sum();
    double range = others.max() - others.min();
    if (range == 0 || (!isPlain(code) && (variable.count(code) < 2 || count > others.size()))) {
      return false;
    }
    if (code < 0 && others.min() >= 0) {
      // A scale that runs through zero, as -1, 0, 1 does, has no code.
      return code <= -9
          || (others.distinct() >= 3
              && others.max() >= -4 * code
              && variable.count(code) > 2 * others.count(0)
              && (peeled.size() == 1 || others.size() >= FEWEST_BESIDE_SEVERAL)
              && count >= 3);
    }
    double gap = Math.max(others.min() - code, code - others.max());
    // One stray 99 is common among skewed counts.
    boolean skewed =
        others.max() - others.quantile(0.5) > 4 * (others.quantile(0.5) - others.min());
    double least = count > 1 ? 0 : range * (skewed && Math.abs(code) < 100 ? 20 : 1);
    return gap > least && surprise(code, count, others) > threshold;
  }

  private boolean zeroStandsApart(Set<Double> codes) {
    Variable others = variable.where(value -> value != 0 && !codes.contains(value));
    if (others.distinct() < FEWEST_OTHERS || others.min() < 0) {
      return false;
    }
    int zeros = variable.count(0);
    // Amounts in round thousands start at a thousand without any gap.
    boolean amongHuge =
        others.min() >= HUGE && Arrays.stream(others.values).anyMatch(value -> value % 100 != 0);
    return amongHuge
        || (zeros >= 2
            && zeros < others.size()
            && others.min() > 0.6 * (others.quantile(0.9) - others.quantile(0.1))
            && surprise(0, zeros, others) > threshold);
  }

  /** Returns k gap / s, where s is the mean excess of the nearest tenth of the other values. */
  private static double surprise(double code, int count, Variable others) {
    int n = others.size();
    int tail = Math.min(n - 1, Math.max(5, n / 10));
    IntToDoubleFunction inwards = k -> others.sorted[code > others.max() ? n - 1 - k : k];
    double excess =
        IntStream.range(0, tail)
                .mapToDouble(k -> Math.abs(inwards.applyAsDouble(k) - inwards.applyAsDouble(tail)))
                .sum()
            / tail;
    // Ties hide the scale of a discrete variable, whose levels are a step apart anyway.
    double step = (others.max() - others.min()) / (others.distinct() - 1);
    double gap = Math.abs(code - inwards.applyAsDouble(0)) - step;
    return count * gap / Math.max(excess, step / 2);
  }
}
