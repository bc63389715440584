package org.rankwise.cli.complete;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;

/** Sorts the columns of a long file, which come in the order of their first appearance. */
final class PeriodOrder {
  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final int WIDTH = 20;

  private PeriodOrder() {}

  /** Orders the columns as numbers or, failing that, as text in which t2 comes before t10. */
  static Table sorted(Table table) {
    List<String> names = new ArrayList<>(table.columnNames());
    names.sort(
        names.stream().allMatch(NUMBER.asMatchPredicate())
            ? Comparator.comparing(BigDecimal::new)
            : Comparator.comparing(PeriodOrder::padded));
    Map<String, Integer> places = new HashMap<>();
    names.forEach(name -> places.put(name, places.size()));
    int[] place = table.columnNames().stream().mapToInt(places::get).toArray();
    TableBuilder sorted = Table.builder(table.rowNames(), names).allowRepeats();
    table.forEach((i, t, value) -> sorted.add(i, place[t], value));
    return sorted.build();
  }

  private static String padded(String name) {
    return DIGITS
        .matcher(name)
        .replaceAll(
            digits -> "0".repeat(Math.max(0, WIDTH - digits.group().length())) + digits.group());
  }
}
