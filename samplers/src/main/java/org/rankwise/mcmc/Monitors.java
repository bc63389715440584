package org.rankwise.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.MeanSurface;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.TermShape;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import org.rankwise.model.Term;

/**
 * The quantities on which a model's convergence is judged: coefficients, noise sds, fitted cells
 * and named blocks, none of which changes when factors are rotated. A large group is represented by
 * a fixed sample.
 */
final class Monitors {
  private static final int MAX_COEFFICIENTS = 2400;
  private static final int MAX_PER_RESPONSE = 100;
  private static final int MAX_PER_BLOCK = 400;
  private static final int MAX_CELLS = 100;

  private final Model model;
  private final int columns;
  private final List<Entries> entries = new ArrayList<>();
  private final long[] noises;
  private final long[] cells;
  private final List<int[]> places = new ArrayList<>();
  private final MeanSurface surface;
  private final List<String> names = new ArrayList<>();

  /** The monitored entries of one term's matrix. */
  private record Entries(int[] rows, int[] columns) {
    Entries(long[] chosen, int width) {
      this(
          Arrays.stream(chosen).mapToInt(entry -> (int) (entry / width)).toArray(),
          Arrays.stream(chosen).mapToInt(entry -> (int) (entry % width)).toArray());
    }
  }

  /** Takes any draw, which shows the named blocks. */
  Monitors(Model model, Draw any) {
    this.model = model;
    Table y = model.responses();
    columns = y.columns();
    for (Term term : model.terms()) {
      List<String> rows = TermShape.rowNames(term, y);
      int most = term.predictors().isPresent() ? MAX_COEFFICIENTS : MAX_PER_RESPONSE;
      long[] chosen =
          TermShape.hasRowFactors(term) ? new long[0] : sample((long) rows.size() * columns, most);
      entries.add(new Entries(chosen, columns));
      name(term.name(), chosen, term.rowDesign().isOnes() ? List.of() : rows);
    }
    noises = varianceIndices(model);
    if (noises.length > 0 && sharesNoise(model.likelihood())) {
      names.add("sigma");
    } else {
      name("sigma", noises, y.rowSets().count() > 1 ? y.rowSets().names() : List.of());
    }
    cells = sample((long) y.rows() * columns, MAX_CELLS);
    name("fitted", cells, y.rowNames());
    surface = MeanSurface.of(model);
    for (ParameterBlock block : any.parameters()) {
      int[] present = block.monitored() ? block.present() : new int[0];
      int[] chosen =
          Arrays.stream(sample(present.length, MAX_PER_BLOCK))
              .mapToInt(n -> present[(int) n])
              .toArray();
      places.add(chosen);
      Arrays.stream(chosen).mapToObj(block::label).forEach(names::add);
    }
  }

  MeanSurface surface() {
    return surface;
  }

  Model model() {
    return model;
  }

  List<String> names() {
    return List.copyOf(names);
  }

  double[] values(Draw draw) {
    double[] values = new double[names.size()];
    int at = 0;
    // Forming a matrix once is cheaper than a dot product per entry, if all entries are wanted.
    List<Factors> terms = new ArrayList<>(draw.terms());
    for (int t = 0; t < terms.size(); t++) {
      Factors factors = terms.get(t);
      int[] down = entries.get(t).rows();
      int[] across = entries.get(t).columns();
      if (factors.left() != null && down.length > 0 && down.length < MAX_COEFFICIENTS) {
        factors = new Factors(null, Dense.outer(factors.right(), factors.left()));
        terms.set(t, factors);
      }
      for (int n = 0; n < down.length; n++) {
        values[at++] = factors.entry(down[n], across[n]);
      }
    }
    for (long column : noises) {
      values[at++] = Math.sqrt(draw.variances()[(int) column]);
    }
    Draw formed = new Draw(terms, draw.variances());
    for (long cell : cells) {
      values[at++] = surface.at(formed, (int) (cell / columns), (int) (cell % columns));
    }
    for (int b = 0; b < places.size(); b++) {
      for (int place : places.get(b)) {
        values[at++] = draw.parameters().get(b).values()[place];
      }
    }
    return values;
  }

  private void name(String group, long[] chosen, List<String> rows) {
    for (long entry : chosen) {
      String row = rows.isEmpty() ? "" : rows.get((int) (entry / columns)) + ",";
      names.add(
          group + "[" + row + model.responses().columnNames().get((int) (entry % columns)) + "]");
    }
  }

  private static boolean sharesNoise(Likelihood likelihood) {
    return likelihood.columns().isEmpty() && likelihood.noise().sharing() == Noise.Sharing.TABLE;
  }

  /** Returns one slot for each learned variance. */
  private static long[] varianceIndices(Model model) {
    List<Likelihood> own = model.likelihood().columns();
    if (!own.isEmpty()) {
      int[] learned =
          IntStream.range(0, own.size())
              .filter(j -> own.get(j).noise().knownVariance().isEmpty())
              .toArray();
      return Arrays.stream(sample(learned.length, MAX_PER_RESPONSE))
          .map(n -> learned[(int) n])
          .toArray();
    }
    Noise noise = model.likelihood().noise();
    Table y = model.responses();
    int sets = y.columnSets().count();
    if (noise.knownVariance().isPresent()) {
      return new long[0];
    }
    return switch (noise.sharing()) {
      case TABLE -> new long[] {0};
      case RESPONSE -> sample(y.columns(), MAX_PER_RESPONSE);
      case BLOCK ->
          IntStream.range(0, y.rowSets().count() * sets)
              .mapToLong(
                  block -> (long) (block / sets) * y.columns() + y.columnSets().from(block % sets))
              .toArray();
    };
  }

  private static long[] sample(long size, int most) {
    return size <= most
        ? LongStream.range(0, size).toArray()
        : Rng.stream(0).longs(0, size).distinct().limit(most).sorted().toArray();
  }
}
