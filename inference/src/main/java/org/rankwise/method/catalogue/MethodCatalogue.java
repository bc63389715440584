package org.rankwise.method.catalogue;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.check.Wording;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Engine;
import org.rankwise.mcmc.Mcmc;

/** Every method, and the engine that each has by default. */
public final class MethodCatalogue {
  private static final List<Item> ITEMS = Entries.all();

  private MethodCatalogue() {}

  /**
   * One method of a task, which is named after its command.
   *
   * @param api the class that makes the method with other settings
   */
  public record Item(
      String task,
      String name,
      String description,
      String source,
      Class<?> api,
      @Nullable Supplier<Engine> maker) {
    /**
     * Returns the engine with its defaults, unless the method fits no table model or has a setting
     * with no default. {@link Plan} refines those of auto and map for a model.
     */
    public Optional<Engine> engine() {
      return Optional.ofNullable(maker).map(Supplier::get);
    }

    /** Tells whether the method samples, as auto may. */
    public boolean samples() {
      return api == Mcmc.class;
    }
  }

  /** Returns every method, task by task. */
  public static List<Item> items() {
    return ITEMS;
  }

  /** Returns a task's methods by name. */
  public static Map<String, Item> of(String task) {
    Map<String, Item> named = new LinkedHashMap<>();
    ITEMS.stream()
        .filter(item -> item.task.equals(task))
        .forEach(item -> named.put(item.name, item));
    return named;
  }

  /** Finds a method, or refuses and names those that there are. */
  public static Item find(String task, String name) {
    Map<String, Item> named = of(task);
    if (named.isEmpty()) {
      throw unknown("There is no task", task, ITEMS.stream().map(Item::task).distinct().toList());
    }
    Item found = named.get(name);
    if (found == null) {
      throw unknown(task + " has no method", name, named.keySet());
    }
    return found;
  }

  private static BadInputException unknown(String lack, String given, Collection<String> known) {
    return new BadInputException(
        "%s %s. Choose from: %s.".formatted(lack, Wording.quoted(given), String.join(", ", known)));
  }
}
