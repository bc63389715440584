package org.rankwise.input.formats;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rankwise.data.BadInputException;

/** How well one separator splits the top of a file. */
final class SeparatorTrial {
  /** In order of preference: a file with semicolons may have commas too, but seldom the reverse. */
  private static final List<String> USUAL = List.of("\t", ";", "|", ",", " ");

  /** The likes of ::, ||, ~|~ and a word in angle brackets. Two semicolons are an empty field. */
  private static final Pattern COMPOUND = Pattern.compile("<(?i:sep)>|(?!;;)[:|;~^@$%&*#!=]{2,5}");

  private final String separator;
  private final List<Split> lines = new ArrayList<>();
  private boolean stopped;

  private record Split(long number, int size, long numbers, boolean holdsTab) {
    static Split of(Line line) {
      return new Split(
          line.number(),
          line.size(),
          line.size() < 2
              ? 0
              : line.filled().filter(field -> Numbers.resemblesNumber(line.text(field))).count(),
          line.filled().anyMatch(field -> line.holds(field, '\t')));
    }
  }

  private SeparatorTrial(String top, String separator, boolean spacedQuotes, ReadOptions options)
      throws IOException {
    this.separator = separator;
    try {
      new Records(() -> new StringReader(top), separator, spacedQuotes, options, new Remarks(""))
          .scan(0, Long.MAX_VALUE, line -> line.isBlank() || lines.add(Split.of(line)));
    } catch (BadInputException misplacedQuote) {
      // The lines so far still count: a bad quote is reported when the file is read.
      stopped = true;
    }
  }

  /** Returns the separator that uncovers most numbers, unless another splits more evenly. */
  static String best(String top, boolean spacedQuotes, ReadOptions options) throws IOException {
    ReadOptions uncommented = options.copy();
    uncommented.comments = false;
    List<SeparatorTrial> trials = new ArrayList<>();
    List<String> candidates = new ArrayList<>(USUAL);
    compound(top).forEach(candidates::add);
    if (candidates.contains("||")) {
      candidates.remove("|");
    }
    for (String separator : candidates) {
      if (top.contains(separator)) {
        trials.add(new SeparatorTrial(top, separator, spacedQuotes, uncommented));
      }
    }
    trials.removeIf(trial -> trial.score() == 0);
    trials.sort(Comparator.comparingLong(SeparatorTrial::score).reversed());
    if (trials.isEmpty()) {
      return afterBadQuote(top, options);
    }
    SeparatorTrial leader = trials.get(0);
    return trials.stream()
        .skip(1)
        .filter(trial -> trial.isEvenerThan(leader))
        .findFirst()
        .orElse(leader)
        .separator;
  }

  /** A bad quote in the first line ends every trial, yet the refusal needs the right separator. */
  private static String afterBadQuote(String top, ReadOptions options) throws IOException {
    return top.contains("\"") && top.lines().findFirst().orElse("").matches("\".*[^\"]")
        ? best(top.replace("\"", ""), false, options)
        : ",";
  }

  /** Returns the commonest run of punctuation, if most lines have it. Bars must all be in pairs. */
  private static Stream<String> compound(String top) {
    Stream<String> runs = COMPOUND.matcher(top).results().map(MatchResult::group);
    return commonest(runs)
        .filter(
            run ->
                !run.matches("\\|+") || (run.length() == 2 && !top.replace(run, "").contains("|")))
        .filter(
            run ->
                2 * top.lines().filter(line -> line.contains(run)).count() > top.lines().count());
  }

  private static <T extends Comparable<T>> Stream<T> commonest(Stream<T> values) {
    return values
        .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.<T, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .stream();
  }

  /** The right separator splits most lines, and into many numbers. */
  private long score() {
    long count = lines.size() + (stopped ? 1L : 0L);
    long split = lines.stream().filter(line -> line.size() > 1).count();
    // Names have spaces too, so a space must also uncover numbers.
    boolean plausible =
        separator.equals(" ") ? 2 * split > count && 2 * numbers() >= split : 4 * split > count;
    return plausible ? split + numbers() : 0;
  }

  private long numbers() {
    return lines.stream().mapToLong(Split::numbers).sum();
  }

  /**
   * A list inside a field, such as 3;17;25, yields numbers too, but in lines of unequal length or
   * under a header that it does not split. Titles and footers are left out of the comparison.
   */
  private boolean isEvenerThan(SeparatorTrial leader) {
    LongSummaryStatistics rows =
        leader.lines.stream()
            .filter(line -> 3 * line.numbers() >= line.size())
            .mapToLong(Split::number)
            .summaryStatistics();
    List<Split> own = within(rows);
    List<Split> theirs = leader.within(rows);
    if (separator.equals(" ") || own.size() < 2 || 2 * numbers() < own.size()) {
      return false;
    }
    long misfits = misfits(own);
    boolean tabsInFields = separator.equals("\t") && theirs.stream().allMatch(Split::holdsTab);
    return 10 * misfits <= own.size() && (tabsInFields || misfits < misfits(theirs));
  }

  /** Returns these lines and the one above, which would be their header. */
  private List<Split> within(LongSummaryStatistics rows) {
    return lines.stream()
        .filter(line -> line.number() >= rows.getMin() - 1 && line.number() <= rows.getMax())
        .toList();
  }

  private static long misfits(List<Split> lines) {
    int usual = commonest(lines.stream().map(Split::size)).findFirst().orElse(0);
    // R's header is one field short.
    boolean shortHeader = usual > 2 && lines.get(0).size() == usual - 1;
    return lines.stream().skip(shortHeader ? 1 : 0).filter(line -> line.size() != usual).count();
  }
}
