package org.rankwise.core.problem;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.model.Model;

/** The likelihood of each observation, at one value of its learned parameters. Immutable. */
public final class CellLikelihoods {
  private final Cells cells;
  private final Likelihood[] byColumn;
  private final @Nullable CellLikelihood refinement;
  private final double[] observations;
  private final Map<Class<?>, Object[]> views = new ConcurrentHashMap<>();

  /** Takes the observations in their original units, which only a refinement needs. */
  CellLikelihoods(
      Cells cells,
      Likelihood[] byColumn,
      @Nullable CellLikelihood refinement,
      double[] observations) {
    this.cells = cells;
    this.byColumn = byColumn;
    this.refinement = refinement;
    this.observations = observations;
  }

  /** Returns one likelihood of each class that a model's columns or observations have. */
  public static List<Likelihood> kindsIn(Model model) {
    List<Likelihood> kinds = new ArrayList<>(Links.members(model.likelihood()));
    if (model.likelihood() instanceof CellLikelihood refinement) {
      Map<List<Object>, Likelihood> seen = new LinkedHashMap<>();
      model
          .responses()
          .forEach(
              (i, j, value) -> {
                Likelihood own = refinement.ofColumn(j);
                Likelihood refined = refinement.ofCell(own, i, j, value);
                if ((refined instanceof LinkLikelihood) != (own instanceof LinkLikelihood)) {
                  throw new BadInputException(
                      "A cell's likelihood (%s) must have a link if, and only if, its base (%s) has. Correct ofCell or base."
                          .formatted(refined, own));
                }
                if (!refined.equals(own)) {
                  seen.putIfAbsent(List.of(refined.getClass(), own), refined);
                }
              });
      kinds.addAll(seen.values());
    }
    return kinds;
  }

  /** Returns the likelihood of a table that has only these columns. */
  public static Likelihood ofColumns(Likelihood whole, int[] columns) {
    return Likelihoods.byColumn(Arrays.stream(columns).mapToObj(whole::ofColumn).toList());
  }

  /** Returns an observation's place in the arrays of {@link #as}. */
  public int place(int cell) {
    return refinement == null ? cells.column(cell) : cell;
  }

  /**
   * Returns the likelihoods that have a capability, and null for the others. Casts between
   * interfaces are slow, so they are made once. Callers must not change the array.
   */
  @SuppressWarnings("unchecked") // Each view is made with its own type.
  public <T> T[] as(Class<T> capability) {
    return (T[]) views.computeIfAbsent(capability, this::view);
  }

  /** Returns an observation's likelihood, given its column's. */
  Likelihood refined(Likelihood own, int cell) {
    return refinement == null
        ? own
        : refinement.ofCell(own, cells.row(cell), cells.column(cell), observations[cell]);
  }

  /** Returns the same cells under other likelihoods of their columns. */
  CellLikelihoods with(Likelihood[] others) {
    return new CellLikelihoods(cells, others, refinement, observations);
  }

  private Object[] view(Class<?> capability) {
    Object[] view =
        (Object[])
            Array.newInstance(capability, refinement == null ? byColumn.length : cells.count());
    for (int place = 0; place < view.length; place++) {
      Likelihood own =
          refinement == null ? byColumn[place] : refined(byColumn[cells.column(place)], place);
      if (capability.isInstance(own)) {
        view[place] = own;
      }
    }
    return view;
  }
}
