package org.rankwise.core.screening;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;

/**
 * Something suspect in the data. A caller with options of its own words the remedy by the concern.
 *
 * @param observation a sentence on what was seen, and where
 * @param variables the variables that a remedy must name; none if it can apply to them all
 * @param codes the values that seem to stand for holes
 */
public record Finding(
    Concern concern, String observation, List<String> variables, List<String> codes) {
  /** What a finding is about, each with a remedy that names no option. */
  public enum Concern {
    MISSING_CODE("If so, mark those cells as missing."),
    OUTLIER("Correct such values, or use the Student-t likelihood for responses."),
    DUPLICATE("Keep one of each, unless the copies are meant."),
    BINARY("Give them the Bernoulli likelihood."),
    COUNTS("Give them the negative binomial or Poisson likelihood."),
    SMALL_COUNTS(
        "Give them the negative binomial or Poisson likelihood, or the ordinal if they are ordered levels."),
    ROW_SIZES("Take logarithms, or divide each by a measure of its size."),
    NEGATIVE_FILLS(
        "Fit log(y + c) or the square root and transform the fills back, or set them to 0."),
    FILLS_OUT_OF_RANGE(
        "Move those fills to the nearest bound or, for proportions and percentages, fit the logits and transform back.");

    private final String remedy;

    Concern(String remedy) {
      this.remedy = remedy;
    }

    /** Returns what to do, in a sentence. */
    public String remedy() {
      return remedy;
    }
  }

  Finding(Concern concern, String observation, List<String> variables) {
    this(concern, observation, variables, List.of());
  }

  /** Returns the observation and the remedy. */
  public String message() {
    return observation + " " + concern.remedy;
  }

  /** Says where the table lies, such as "the covariate 'age'". */
  public Finding within(String place) {
    return new Finding(concern, "In " + place + ": " + observation, variables, codes);
  }

  /** Tells whether a warning is the {@link #message} of some finding. */
  public static boolean isMessage(String warning) {
    return Stream.of(Concern.values()).anyMatch(concern -> warning.endsWith(concern.remedy));
  }

  /** Spells a value as a file would: -99, not -99.0. */
  static String spelled(double value) {
    return Math.abs(value) < 1e15 && (value == 0 || Math.abs(value) > 1e-6)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** Joins the first few phrases, and counts the rest. */
  static String firstFew(List<String> phrases) {
    int shown = Math.min(3, phrases.size());
    return String.join("; ", phrases.subList(0, shown))
        + (phrases.size() > shown ? "; and " + (phrases.size() - shown) + " more" : "");
  }
}
