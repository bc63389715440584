package org.rankwise.input.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.rankwise.core.check.Wording;
import org.rankwise.data.BadInputException;
import org.rankwise.input.formats.Grid.Column;

/** Finds the columns that a user means: by name, place, range or pattern, in that order. */
public final class ColumnChoice {
  private static final List<String> RANGE_MARKS = List.of(":", "..");
  private static final Pattern PLACES = Pattern.compile("\\d+-\\d+");

  private final List<Column> columns;
  private final Remarks remarks;

  ColumnChoice(List<Column> columns, Remarks remarks) {
    this.columns = columns;
    this.remarks = remarks;
  }

  /** Returns a test of names against a pattern, in which * is any text and ? any one character. */
  public static Predicate<String> pattern(String text, boolean anyCase) {
    String regex =
        Ids.canonical(text)
            .replaceAll("\\*+", "*")
            .codePoints()
            .mapToObj(c -> c == '*' ? ".*" : c == '?' ? "." : Pattern.quote(Character.toString(c)))
            .collect(Collectors.joining());
    Predicate<String> test =
        Pattern.compile((anyCase ? "(?siu)" : "(?s)") + regex).asMatchPredicate();
    return name -> test.test(Ids.canonical(name));
  }

  /** Returns the column with this header, or else at this place from 1. */
  Column one(String name) {
    return single(name).orElseThrow(() -> absent(name));
  }

  /** Returns the columns of a name, place, range or pattern, or of several with commas between. */
  List<Column> all(String text) {
    List<Column> found = find(text);
    if (found.isEmpty()) {
      throw absent(
          parts(text).stream().filter(part -> find(part).isEmpty()).findFirst().orElse(text));
    }
    return found;
  }

  /** As {@link #all}, but with no columns in place of a refusal. */
  List<Column> find(String text) {
    Optional<Column> exact = single(text);
    if (exact.isPresent()) {
      return List.of(exact.get());
    }
    List<Column> found = new ArrayList<>();
    if (text.contains(",")) {
      List<List<Column>> each = parts(text).stream().map(this::find).toList();
      if (each.stream().noneMatch(List::isEmpty)) {
        each.forEach(found::addAll);
        return found;
      }
    }
    found.addAll(range(PLACES.matcher(text).matches() ? text.replace('-', ':') : text));
    if (text.contains("*") || text.contains("?")) {
      for (boolean anyCase : List.of(false, true)) {
        if (found.isEmpty()) {
          found.addAll(named(pattern(text, anyCase)));
        }
      }
    }
    return found;
  }

  private static List<String> parts(String text) {
    return List.of(text.split(",", -1));
  }

  /** A name may hold the mark itself, so each place of it is tried. An absent end is the edge. */
  private List<Column> range(String text) {
    for (String mark : RANGE_MARKS) {
      for (int at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) {
        Optional<Column> first = end(text.substring(0, at), 0);
        Optional<Column> last = end(text.substring(at + mark.length()), columns.size() - 1);
        if (first.isPresent() && last.isPresent()) {
          int from = Math.min(first.get().field(), last.get().field());
          int to = Math.max(first.get().field(), last.get().field());
          return matching(column -> column.field() >= from && column.field() <= to);
        }
      }
    }
    return List.of();
  }

  private Optional<Column> end(String name, int edge) {
    return name.isEmpty() ? Optional.of(columns.get(edge)) : single(name);
  }

  private Optional<Column> single(String text) {
    String name = Ids.canonical(text);
    List<Column> matches = named(other -> Ids.canonical(other).equals(name));
    if (matches.isEmpty()) {
      matches = named(text.strip()::equalsIgnoreCase);
    }
    if (matches.isEmpty()) {
      matches = matching(column -> Integer.toString(column.field() + 1).equals(text.strip()));
    }
    if (matches.size() > 1) {
      throw remarks.refusal(
          "several columns are named %s. Give a place instead, such as %d."
              .formatted(Wording.quoted(text), matches.get(1).field() + 1));
    }
    return matches.stream().findFirst();
  }

  private List<Column> named(Predicate<String> test) {
    return matching(column -> test.test(column.name()));
  }

  private List<Column> matching(Predicate<Column> test) {
    return columns.stream().filter(test).toList();
  }

  private BadInputException absent(String name) {
    return remarks.refusal(
        "no column is named %s. The columns are %s."
            .formatted(
                Wording.quoted(name),
                Wording.listed(columns.stream().map(Column::label).toList())));
  }
}
