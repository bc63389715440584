package org.rankwise.input.formats;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The top of one column, from which its kind is judged.
 *
 * @param values the fields that are not missing
 * @param holes how many are missing
 */
public record ColumnSample(List<String> values, int holes) {
  private static final Pattern WHOLE = Pattern.compile("\\d+");
  private static final Pattern QUANTITY =
      Pattern.compile("[<>(+-]?\\p{Sc}? ?[+-]?[\\d.,]*\\d( ?[%\\p{Sc})]| \\p{L}{1,3})?");
  private static final Pattern ID_NAME =
      Pattern.compile(
          "(?i)(.*[\\W_])?(id|index|key|name|label|code)s?|(?-i:.*[a-z]I[dD])|unnamed: 0|\\.\\.\\.1"
              + "|(row|obs|observation|case|sample|subject|object|unit|user|customer|patient|person"
              + "|participant|respondent|gene|probe|feature|item|site)s?[\\W_]?(id|name|no|nr|number)?s?");

  static ColumnSample of(
      List<Line> lines, int field, List<String> declaredMissing, ReadOptions options) {
    List<String> values = new ArrayList<>(lines.size());
    for (Line line : lines) {
      String text = line.text(field);
      if (!Numbers.isMissing(text, declaredMissing)) {
        values.add(Bound.seen(text, options));
      }
    }
    return new ColumnSample(Collections.unmodifiableList(values), lines.size() - values.size());
  }

  /** Tells whether a column's name says that it holds identifiers. */
  public static boolean namesIds(String header) {
    return ID_NAME.matcher(header).matches();
  }

  /** Tells whether text is digits alone. */
  public static boolean isWhole(String text) {
    return WHOLE.matcher(text).matches();
  }

  /** Tells whether at least half of the values are numbers, TRUE or FALSE, or the like of 12%. */
  public boolean isNumeric() {
    // Stops at the halfway mark, since wide files have many columns to judge.
    int needed = (values.size() + 1) / 2;
    return needed > 0
        && values.stream().filter(ColumnSample::isQuantity).limit(needed).count() == needed;
  }

  /** Tells whether there are values, and all are TRUE or FALSE. */
  public boolean isLogical() {
    return !values.isEmpty() && values.stream().allMatch(Numbers::isLogical);
  }

  /** Tells whether some number has a sign, a fraction or an exponent, which ids do not. */
  public boolean hasMeasurements() {
    return values.stream().anyMatch(text -> !isWhole(text) && isQuantity(text));
  }

  /** Returns the number of different values as a share of the lines. */
  public double distinctShare() {
    return (double) values.stream().distinct().count() / Math.max(1, values.size() + holes);
  }

  /** Tells whether text is neither a number of any kind nor a missing value. */
  public static boolean isWord(String text) {
    return !Numbers.resemblesNumber(text)
        && !Numbers.isLogical(text)
        && !Numbers.isMissing(text, List.of());
  }

  private static boolean isQuantity(String text) {
    return Numbers.resemblesNumber(text)
        || Numbers.isLogical(text)
        || QUANTITY.matcher(text).matches()
        || (text.startsWith("<") && Numbers.namesLimit(text));
  }
}
