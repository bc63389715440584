package org.rankwise.output.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import org.rankwise.data.Table;
import org.rankwise.model.Models;
import org.rankwise.model.Term;

/** Numbers and names cut to what a picture can show, which bounds the file's size. */
final class Shown {
  private static final int LONGEST_NAME = 60;

  /** Digits enough to place a point within a thousandth of the values' range. */
  private static final int DIGITS = 4;

  private Shown() {}

  static List<Double> numbers(double[] values) {
    DoubleSummaryStatistics finite =
        Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    double offset = Math.abs(finite.getMax()) / (finite.getMax() - finite.getMin());
    MathContext digits =
        new MathContext(
            DIGITS + (offset > 1 ? (int) Math.min(12, Math.ceil(Math.log10(offset))) : 0));
    return Arrays.stream(values)
        .mapToObj(
            value -> Double.isFinite(value) ? new BigDecimal(value, digits).doubleValue() : value)
        .toList();
  }

  static String name(String name) {
    return name.codePointCount(0, name.length()) <= LONGEST_NAME
        ? name
        : name.substring(0, name.offsetByCodePoints(0, LONGEST_NAME - 1)) + "…";
  }

  static List<String> names(List<String> names) {
    return names.stream().map(Shown::name).toList();
  }

  static String fixed(double value, int decimals) {
    return String.format(Locale.ROOT, "%,." + decimals + "f", value);
  }

  /** Returns what a term is, for a reader who did not name it. */
  static String term(Term term) {
    return switch (term.name()) {
      case Models.COEFFICIENTS -> "coefficients (B)";
      case Models.LATENT -> "latent factors (L)";
      default -> name(term.name());
    };
  }

  /** Returns the name of a block, leaving out a side that has one set. */
  static String block(Table table, int rowSet, int columnSet) {
    String rows = table.rowSets().names().get(rowSet);
    String columns = table.columnSets().names().get(columnSet);
    if (table.columnSets().count() == 1) {
      return rows;
    }
    return table.rowSets().count() == 1 ? columns : rows + ":" + columns;
  }
}
