package org.rankwise.recipe.linked;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.TruncatedSvd;
import org.rankwise.core.problem.Scope;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.mode.Estimate;
import org.rankwise.model.Modules;
import org.rankwise.model.Term;

/**
 * Finds modules where there are too many to list. At the optimum of the nuclear-norm objective over
 * all modules, the residual's spectral norm on any of them is at most its noise edge. The search
 * looks greedily for modules that break this, adds them and refits.
 */
final class ModuleSearch {
  private static final int MAX_ROUNDS = 12;
  private static final int ADDED_PER_ROUND = 10;
  private static final int POWER_STEPS = 12;

  /** A module must pass its noise edge by this factor, since the fits are rough. */
  private static final double MARGIN = 1.01;

  private final Table y;
  private final ObservedMargins extent;
  private final ToDoubleFunction<Term> noiseEdge;

  /** Unit vectors, one a column, each with the sets it is confined to and the length it had. */
  private record Probes(DMatrixRMaj vectors, List<List<String>> sets, double[] lengths) {}

  ModuleSearch(Table y, ObservedMargins extent, ToDoubleFunction<Term> noiseEdge) {
    this.y = y;
    this.noiseEdge = noiseEdge;
    this.extent = extent;
  }

  static Term global(Table y) {
    return Modules.of(y.rowSets().names(), y.columnSets().names());
  }

  /** Returns a module for each block, by rows. */
  static List<Term> singleBlocks(Table y) {
    return y.rowSets().names().stream()
        .flatMap(
            row ->
                y.columnSets().names().stream()
                    .map(column -> Modules.of(List.of(row), List.of(column))))
        .toList();
  }

  /** Returns the global module and those of the single blocks that have data. */
  List<Term> start() {
    return Stream.concat(Stream.of(global(y)), singleBlocks(y).stream())
        .filter(module -> extent.rows(module).length > 0)
        .toList();
  }

  /** Returns the starting modules and those found, given the nuclear-norm fit of any list. */
  List<Term> search(Function<List<Term>, Estimate> fitter) {
    Set<String> permanent = start().stream().map(Term::name).collect(Collectors.toSet());
    List<Term> modules = start();
    for (int round = 0; ; round++) {
      Estimate fit = fitter.apply(modules);
      List<Term> kept =
          modules.stream()
              .filter(module -> permanent.contains(module.name()) || fit.rank(module.name()) > 0)
              .toList();
      List<Term> found = round < MAX_ROUNDS ? violators(fit, Rng.stream(0, round)) : List.of();
      if (found.isEmpty()) {
        return kept;
      }
      modules =
          Stream.concat(kept.stream(), found.stream())
              .sorted(
                  Comparator.comparingInt(
                      term -> -term.rowSets().size() * term.columnSets().size()))
              .toList();
    }
  }

  /**
   * Runs the power method on the residual from many starts, choosing the best sets at each step.
   */
  private List<Term> violators(Estimate fit, Rng rng) {
    DMatrixRMaj fitted = fit.fitted().mean();
    DMatrixRMaj residual = fitted.createLike();
    fit.model().responses().forEach((i, j, value) -> residual.set(i, j, value - fitted.get(i, j)));
    List<DMatrixRMaj> starts = new ArrayList<>();
    fit.model().terms().forEach(module -> starts.add(fit.components(module.name()).loadings()));
    starts.add(stripLoadings(residual, rng));
    Probes left =
        confined(Dense.times(residual, Matrices.beside(y.columns(), starts)), y.rowSets());
    Probes right = confined(Dense.inner(residual, left.vectors), y.columnSets());
    for (int step = 0; step < POWER_STEPS; step++) {
      left = confined(Dense.times(residual, right.vectors), y.rowSets());
      right = confined(Dense.inner(residual, left.vectors), y.columnSets());
    }
    Set<String> seen =
        fit.model().terms().stream().map(Term::name).collect(Collectors.toCollection(HashSet::new));
    List<Map.Entry<Term, Double>> excesses = new ArrayList<>();
    for (int k = 0; k < right.lengths.length; k++) {
      Term module = Modules.of(left.sets.get(k), right.sets.get(k));
      double excess = right.lengths[k] - MARGIN * noiseEdge.applyAsDouble(module);
      if (excess > 0 && seen.add(module.name())) {
        excesses.add(Map.entry(module, excess));
      }
    }
    return excesses.stream()
        .sorted(Comparator.comparingDouble(entry -> -entry.getValue()))
        .limit(ADDED_PER_ROUND)
        .map(Map.Entry::getKey)
        .toList();
  }

  /**
   * Returns leading right vectors of each row set and column set, where unfitted signal would show.
   */
  private DMatrixRMaj stripLoadings(DMatrixRMaj residual, Rng rng) {
    List<DMatrixRMaj> loadings = new ArrayList<>();
    List<Term> strips =
        Stream.concat(
                y.rowSets().names().stream().map(row -> Modules.of(List.of(row), List.of())),
                y.columnSets().names().stream()
                    .map(column -> Modules.of(List.of(), List.of(column))))
            .toList();
    for (Term strip : strips) {
      Scope rows = Scope.ofRows(strip, y);
      Scope columns = Scope.ofColumns(strip, y);
      DMatrixRMaj part =
          CommonOps_DDRM.extract(
              residual, rows.indices(), rows.size(), columns.indices(), columns.size(), null);
      DMatrixRMaj vectors = rng.normals(columns.size(), Math.min(2, columns.size()));
      for (int step = 0; step < POWER_STEPS; step++) {
        vectors = TruncatedSvd.orthonormal(Dense.inner(part, Dense.times(part, vectors)));
      }
      loadings.add(columns.pad(vectors));
    }
    return Matrices.beside(y.columns(), loadings);
  }

  /** Confines each column to the sets that maximise its length less the root of their size. */
  private static Probes confined(DMatrixRMaj vectors, Partition sets) {
    List<double[]> squares =
        IntStream.range(0, sets.count())
            .mapToObj(
                set -> Matrices.columnSquares(Matrices.rows(vectors, sets.from(set), sets.to(set))))
            .toList();
    List<List<String>> chosen = new ArrayList<>();
    double[] lengths = new double[vectors.numCols];
    for (int k = 0; k < vectors.numCols; k++) {
      int column = k;
      Scope best = bestSets(squares.stream().mapToDouble(bySet -> bySet[column]).toArray(), sets);
      DMatrixRMaj vector = best.mask(Matrices.columns(vectors, k, 1));
      lengths[k] = Math.sqrt(Matrices.dot(vector, vector));
      Matrices.setColumn(
          vectors, k, Matrices.scaled(vector, lengths[k] > 0 ? 1 / lengths[k] : 0).data);
      chosen.add(best.sets().stream().mapToObj(sets.names()::get).toList());
    }
    return new Probes(vectors, chosen, lengths);
  }

  private static Scope bestSets(double[] squares, Partition sets) {
    List<Integer> densestFirst =
        IntStream.range(0, sets.count())
            .boxed()
            .sorted(Comparator.comparingDouble(set -> -squares[set] / sets.size(set)))
            .toList();
    BitSet best = new BitSet();
    double mostGain = Double.NEGATIVE_INFINITY;
    double square = 0;
    int size = 0;
    for (int n = 0; n < densestFirst.size(); n++) {
      square += squares[densestFirst.get(n)];
      size += sets.size(densestFirst.get(n));
      if (Math.sqrt(square) - Math.sqrt(size) > mostGain) {
        mostGain = Math.sqrt(square) - Math.sqrt(size);
        densestFirst.subList(0, n + 1).forEach(best::set);
      }
    }
    return new Scope(sets, best);
  }
}
