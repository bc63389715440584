package org.rankwise.saved;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One object of a manifest. A field that is absent or of the wrong type means damage. */
final class Fields {
  private final Map<?, ?> values;

  private Fields(Map<?, ?> values) {
    this.values = values;
  }

  static Fields of(Object parsed) {
    return new Fields(as(Map.class, "manifest", parsed));
  }

  boolean has(String key) {
    return values.containsKey(key);
  }

  List<String> keys() {
    return values.keySet().stream().map(Object::toString).toList();
  }

  String text(String key) {
    return get(String.class, key);
  }

  boolean flag(String key) {
    return get(Boolean.class, key);
  }

  double number(String key) {
    return get(Double.class, key);
  }

  int count(String key) {
    double number = number(key);
    if (!(number >= 0 && number == (int) number)) {
      throw Unusable.damaged("'" + key + "' is not a count");
    }
    return (int) number;
  }

  Fields object(String key) {
    return new Fields(get(Map.class, key));
  }

  List<String> texts(String key) {
    return list(String.class, key);
  }

  List<Double> numbers(String key) {
    return list(Double.class, key);
  }

  Map<String, Double> numbersByName(String key) {
    Fields named = object(key);
    return named.keys().stream().collect(Collectors.toMap(name -> name, named::number));
  }

  List<Fields> objects(String key) {
    return list(Object.class, key).stream()
        .map(item -> new Fields(as(Map.class, key, item)))
        .toList();
  }

  private <T> List<T> list(Class<T> type, String key) {
    List<?> items = get(List.class, key);
    return items.stream().map(item -> as(type, key, item)).toList();
  }

  private <T> T get(Class<T> type, String key) {
    return as(type, key, values.get(key));
  }

  private static <T> T as(Class<T> type, String key, @Nullable Object value) {
    if (value == null || !type.isInstance(value)) {
      throw Unusable.damaged("'" + key + "' is absent or of the wrong type");
    }
    return type.cast(value);
  }
}
