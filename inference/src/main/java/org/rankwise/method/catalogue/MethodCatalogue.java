package org.rankwise.method.catalogue;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.check.Wording;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Engine;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.prior.Sparsity;
import org.rankwise.recipe.Corruption;
import org.rankwise.recipe.LayeredRegression;
import org.rankwise.recipe.LayeredRegression.Extraction;
import org.rankwise.recipe.LayeredRegression.LayerCriterion;
import org.rankwise.recipe.Recipe;
import org.rankwise.recipe.RobustAndRank;
import org.rankwise.recipe.RobustAndRank.Presolve;
import org.rankwise.recipe.RobustAndRank.Selector;
import org.rankwise.recipe.SparseRegression;
import org.rankwise.recipe.TwoStep;
import org.rankwise.variational.VariationalBayes;

/** Every method, from methods.txt, and the engine that each has by default. */
public final class MethodCatalogue {
  private static final List<Item> ITEMS = read();
  private static final Set<String> TABLE_TASKS = Set.of("regress", "complete", "decompose");

  private MethodCatalogue() {}

  /** One method of a task, which is named after its command. */
  public record Item(String task, String name, String description, String source) {
    /**
     * Returns the engine with its defaults, unless the method fits no table model or has a setting
     * with no default. {@link Plan} refines those of auto and map for a model.
     */
    public Optional<Engine> engine() {
      return Optional.ofNullable(TABLE_TASKS.contains(task) ? engineOf(name) : null);
    }

    /** Tells whether the method samples, as auto may. */
    public boolean samples() {
      return engine().filter(Mcmc.class::isInstance).isPresent();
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

  private static @Nullable Engine engineOf(String name) {
    return switch (name) {
      case "auto", "gibbs" -> Mcmc.gibbs();
      case "nuts" -> Mcmc.nuts();
      case "mala" -> Mcmc.mala();
      case "lmc" -> Mcmc.lmc();
      case "vb" -> VariationalBayes.meanField();
      case "map" -> PosteriorMode.solver();
      case "arrr", "mrrr", "marrr" -> Recipe.augmentedRrr();
      case "rrr" -> SparseRegression.rrr();
      case "srrr" -> SparseRegression.srrr();
      case "adaptive-srrr" -> SparseRegression.adaptiveSrrr();
      case "jrrs" -> SparseRegression.jrrs();
      case "two-way" -> SparseRegression.twoWay();
      case "sparse-svd" -> LayeredRegression.sparseSvd(Extraction.ITERATED, LayerCriterion.BIC);
      case "sess" -> LayeredRegression.sess();
      case "coss" -> LayeredRegression.coss(Corruption.none());
      case "manifold" -> LayeredRegression.manifold();
      case "robust" -> RobustAndRank.robustRows(Sparsity.HARD);
      case "stars" -> RobustAndRank.stars(Selector.STABILITY);
      case "nuclear" -> RobustAndRank.nuclear(Presolve.REDUCTION);
      case "soft-impute" -> Recipe.softImpute();
      case "hard-impute" -> Recipe.hardImpute();
      case "evb" -> Recipe.evb();
      case "debiased" -> Recipe.debiased();
      case "two-step" -> TwoStep.completion().recipe();
      case "ev-bidifac" -> Recipe.evBidifac();
      case "bidifac", "unifac" -> Recipe.bidifac();
      default -> null;
    };
  }

  private static List<Item> read() {
    try (InputStream in =
        Objects.requireNonNull(MethodCatalogue.class.getResourceAsStream("methods.txt"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .map(line -> line.split(" \\| ", -1))
          .map(fields -> new Item(fields[0], fields[1], fields[2], fields[3]))
          .toList();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
