package org.rankwise.cli.job;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.rankwise.fit.Summary;
import org.rankwise.mode.Listing;

/** An estimate with its interval, as a line of a table, as entries or as words. */
public final class IntervalText {
  private static final List<String> COLUMNS = List.of("estimate", "sd", "lower", "upper");

  private IntervalText() {}

  /** Returns the titles of some leading columns, of the four of an interval, and of any more. */
  public static List<String> header(List<String> leading, String... more) {
    return Stream.of(leading, COLUMNS, List.of(more)).flatMap(List::stream).toList();
  }

  /** Returns a line of names, the interval and then any more numbers. */
  public static Listing.Line line(List<String> names, Summary summary, double... more) {
    return line(names, parts(summary), Arrays.stream(more));
  }

  private static Listing.Line line(List<String> names, DoubleStream first, DoubleStream second) {
    return new Listing.Line(names, DoubleStream.concat(first, second).boxed().toList());
  }

  /** Returns a line of names, some numbers and then the interval. */
  public static Listing.Line lineEndingIn(List<String> names, Summary summary, double... before) {
    return line(names, Arrays.stream(before), parts(summary));
  }

  /** Returns the interval as entries of summary.json. */
  public static Map<String, Object> entries(Summary summary) {
    Map<String, Object> entries = new LinkedHashMap<>();
    parts(summary).forEachOrdered(value -> entries.put(COLUMNS.get(entries.size()), value));
    return entries;
  }

  private static DoubleStream parts(Summary summary) {
    return DoubleStream.of(summary.estimate(), summary.sd(), summary.lower(), summary.upper());
  }

  /** Returns the like of "2.05 (1.98 to 2.12)", to the second digit of the interval's width. */
  public static String words(Summary summary) {
    double width = summary.upper() - summary.lower();
    double size =
        width > 1e-9 * Math.abs(summary.estimate()) ? width : Math.abs(summary.estimate()) / 100;
    int decimals = size > 0 ? Math.max(0, 1 - (int) Math.floor(Math.log10(size))) : 0;
    String number = "%." + decimals + "f";
    return String.format(
        Locale.ROOT,
        width >= 0 ? number + " (" + number + " to " + number + ")" : number,
        summary.estimate(),
        summary.lower(),
        summary.upper());
  }
}
