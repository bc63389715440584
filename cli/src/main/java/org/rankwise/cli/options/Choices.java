package org.rankwise.cli.options;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;

/** Checks of option values that all commands share. */
public final class Choices {
  private Choices() {}

  /** Returns the constant that an option's value names: SPECTRAL_STUDENT for spectral-student. */
  public static <E extends Enum<E>> E parse(String option, String value, Class<E> type) {
    return parse(option, value, List.of(type.getEnumConstants()));
  }

  /** Does the same for an option that has a default. */
  public static <E extends Enum<E>> E parseOr(String option, @Nullable String value, E fallback) {
    return value == null ? fallback : parse(option, value, fallback.getDeclaringClass());
  }

  /** Does the same among some of the constants. */
  public static <E extends Enum<E>> E parse(String option, String value, List<E> constants) {
    Map<String, E> named = new LinkedHashMap<>();
    constants.forEach(constant -> named.put(label(constant), constant));
    return parse(option, value, named);
  }

  /** Does the same among any values, by their names in lower case. */
  public static <T> T parse(String option, String value, Map<String, T> named) {
    T chosen = named.get(value.toLowerCase(Locale.ROOT));
    if (chosen == null) {
      throw new BadInputException(
          "%s cannot be '%s'. Choose from: %s."
              .formatted(option, value, String.join(", ", named.keySet())));
    }
    return chosen;
  }

  /** Returns a constant as it is typed on the command line. */
  public static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /**
   * Refuses an option that was given (is not null, false or empty) where it would have no effect.
   */
  public static void refuseUnless(
      boolean applies, String option, @Nullable Object value, String where) {
    if (!applies && value != null && !value.equals(false) && !List.of().equals(value)) {
      throw new BadInputException(option + " applies only " + where + ". Leave it out.");
    }
  }

  /** Refuses an option that was given under a method that is not among its takers. */
  public static void only(String method, String option, @Nullable Object value, String... takers) {
    refuseUnless(
        List.of(takers).contains(method),
        option,
        value,
        "to --method " + String.join(" or ", takers));
  }

  /** Refuses a --level that is no probability. */
  public static void requireLevel(double level) {
    if (!(level > 0 && level < 1)) {
      throw new BadInputException(
          "--level must lie between 0 and 1, as 0.95 does, but is " + level + ".");
    }
  }

  /** Applies an option if it was given, and names the option if its value is refused. */
  public static <T, V> T apply(
      T target, String option, @Nullable V value, BiFunction<T, V, T> setter) {
    return value == null ? target : naming(option, () -> setter.apply(target, value));
  }

  /** Runs a step of the library, putting the option's name before any refusal. */
  public static <T> T naming(String option, Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException refusal) {
      throw new BadInputException(option + ": " + refusal.getMessage(), refusal);
    }
  }
}
