package org.rankwise.input.tables;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.rankwise.input.formats.ColumnSample;
import org.rankwise.input.formats.HeaderRule;
import org.rankwise.input.formats.HeaderRule.Answer;
import org.rankwise.input.formats.Numbers;

/** Tells a header from a first line of data, for each shape of table. */
final class HeaderRules {
  /** This many numbers in rising order seldom come by chance. */
  private static final int TELLING_RUN = 5;

  private HeaderRules() {}

  /** For a matrix, whose column names may be numbers, such as years or item ids. */
  static Answer matrix(List<String> first, List<ColumnSample> below) {
    List<String> overNumbers = overNumbers(first, below, first.size() > 1 ? 1 : 0);
    if (overNumbers.isEmpty()) {
      boolean numbers =
          first.stream().skip(first.size() > 1 ? 1 : 0).allMatch(Numbers::resemblesNumber);
      return numbers || (!first.get(0).isEmpty() && recurs(first, below, first.size()))
          ? Answer.DATA
          : Answer.HEADER;
    }
    long words = overNumbers.stream().filter(ColumnSample::isWord).count();
    List<String> numbers = overNumbers.stream().filter(Numbers::resemblesNumber).toList();
    if (words > 0 && words >= numbers.size()) {
      return Answer.HEADER;
    }
    if (numbers.size() + words < overNumbers.size()
        || Set.copyOf(numbers).size() < numbers.size()) {
      return words > 0 ? Answer.UNSURE : Answer.DATA;
    }
    return numberedColumns(first, below, numbers, words > 0);
  }

  /** For new rows of a matrix whose columns are known. */
  static HeaderRule naming(Set<String> known) {
    return (first, below) ->
        first.stream().anyMatch(text -> ColumnSample.isWord(text) && known.contains(text))
            ? Answer.HEADER
            : matrix(first, below);
  }

  /** For lines of ids and a value. */
  static Answer triples(List<String> first, List<ColumnSample> below) {
    if (isPandasDefault(first, below)) {
      return Answer.HEADER;
    }
    List<String> overNumbers = overNumbers(first, below, 0);
    boolean words =
        (overNumbers.isEmpty() ? first : overNumbers)
            .stream().allMatch(text -> text.isEmpty() || ColumnSample.isWord(text));
    boolean named = !first.get(first.size() - 1).isEmpty();
    return words && named && !recurs(first, below, 2) ? Answer.HEADER : Answer.DATA;
  }

  /** For lines of two ids, where a name that is known settles the matter. */
  static HeaderRule cells(Collection<String> rows, Collection<String> columns) {
    return (first, below) -> {
      boolean known =
          first.size() > 1 && (rows.contains(first.get(0)) || columns.contains(first.get(1)));
      if (known && !isPandasDefault(first, below)) {
        return Answer.DATA;
      }
      Answer answer = triples(first, below);
      boolean evident =
          !overNumbers(first, below, 0).isEmpty()
              || first.stream().anyMatch(ColumnSample::namesIds)
              || cornerStandsOut(first, below);
      return answer == Answer.HEADER && !evident && first.stream().anyMatch(HeaderRules::hasDigit)
          ? Answer.UNSURE
          : answer;
    };
  }

  private static Answer numberedColumns(
      List<String> first, List<ColumnSample> below, List<String> numbers, boolean strayWord) {
    String corner = first.get(0);
    ColumnSample left = below.get(0);
    boolean idsBelow = !left.values().isEmpty() && !(left.isNumeric() && left.hasMeasurements());
    if (first.size() > 1
        && idsBelow
        && ((corner.isEmpty() && left.distinctShare() == 1)
            || (ColumnSample.namesIds(corner) && !hasDigit(corner))
            || cornerStandsOut(first, below))) {
      return Answer.HEADER;
    }
    boolean whole = numbers.stream().allMatch(ColumnSample::isWhole);
    boolean measuredBelow =
        below.stream()
            .skip(1)
            .allMatch(column -> column.values().isEmpty() || column.hasMeasurements());
    boolean years = areYears(numbers) && !areYears(nextLine(below));
    if (whole && (measuredBelow || years) && numbers.size() > 1 && rises(numbers)) {
      return years || left.values().size() >= TELLING_RUN ? Answer.HEADER : Answer.UNSURE;
    }
    boolean odd =
        (whole && measuredBelow && numbers.size() > 2)
            || (numbers.size() >= TELLING_RUN && rises(numbers) && !rises(nextLine(below)));
    boolean counted =
        (first.size() > 2 && countsFromZero(first))
            || (ColumnSample.isWord(corner)
                && numbers.size() > 2
                && numbers.equals(Frame.numbered(numbers.size())));
    return odd || strayWord || counted ? Answer.UNSURE : Answer.DATA;
  }

  /** A frame with no column names is saved under 0, 1, 2. */
  private static boolean isPandasDefault(List<String> first, List<ColumnSample> below) {
    return first.size() > 1
        && countsFromZero(first)
        && (first.get(0).isEmpty()
            || below.stream()
                .limit(2)
                .anyMatch(column -> !column.values().isEmpty() && !column.isNumeric()));
  }

  private static boolean countsFromZero(List<String> first) {
    List<String> names = first.get(0).isEmpty() ? first.subList(1, first.size()) : first;
    return IntStream.range(0, names.size())
        .allMatch(at -> names.get(at).equals(Integer.toString(at)));
  }

  /** Tells whether a word without digits stands above ids that all have them. */
  private static boolean cornerStandsOut(List<String> first, List<ColumnSample> below) {
    List<String> ids = below.get(0).values();
    return ColumnSample.isWord(first.get(0))
        && !hasDigit(first.get(0))
        && !ids.isEmpty()
        && ids.stream().allMatch(HeaderRules::hasDigit);
  }

  private static List<String> overNumbers(List<String> first, List<ColumnSample> below, int from) {
    return IntStream.range(from, first.size())
        .filter(c -> below.get(c).isNumeric())
        .mapToObj(first::get)
        .toList();
  }

  /** A column's name is not among its values. */
  private static boolean recurs(List<String> first, List<ColumnSample> below, int columns) {
    return IntStream.range(0, Math.min(columns, first.size()))
        .anyMatch(c -> below.get(c).values().contains(first.get(c)));
  }

  private static List<String> nextLine(List<ColumnSample> below) {
    return below.stream().skip(1).flatMap(column -> column.values().stream().limit(1)).toList();
  }

  private static boolean rises(List<String> numbers) {
    Numbers spelling = new Numbers('.', false, List.of());
    double[] values =
        numbers.stream().mapToDouble(text -> spelling.parse(text.replace(',', '.'))).toArray();
    return IntStream.range(1, values.length).allMatch(at -> values[at] > values[at - 1]);
  }

  private static boolean areYears(List<String> numbers) {
    return numbers.stream().allMatch(text -> text.matches("(1[89]|20)\\d\\d"));
  }

  private static boolean hasDigit(String text) {
    return text.chars().anyMatch(Character::isDigit);
  }
}
