package org.rankwise.core.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Noise;
import org.rankwise.likelihood.ParametricLikelihood;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.prior.Parameter;

/**
 * The learned parameters of a problem's likelihoods, as one vector of free coordinates. It falls
 * into blocks: one for each {@link Parameter} and, if that is per column, for each column.
 * Immutable.
 */
public final class LikelihoodParameters {
  private final Model model;
  private final List<Block> blocks = new ArrayList<>();
  private final List<List<Block>> byColumn = new ArrayList<>();
  private final CellLikelihoods unbound;
  private int size;

  /** The run of the free vector that starts at {@code from}, and the columns that it governs. */
  public record Block(Parameter declared, ParameterMap map, int from, int[] columns) {
    /** Returns the length of the run. */
    public int size() {
      return map.size();
    }

    /** Copies the run. */
    public double[] of(double[] free) {
      return Arrays.copyOfRange(free, from, from + size());
    }

    /** Returns the log prior of a run, and adds its gradient. */
    public double logPrior(double[] run, double[] gradient) {
      return map.logPrior(run, gradient);
    }
  }

  LikelihoodParameters(Model model, Cells cells) {
    this.model = model;
    Likelihood whole = model.likelihood();
    Likelihood[] own =
        IntStream.range(0, cells.columns()).mapToObj(whole::ofColumn).toArray(Likelihood[]::new);
    boolean looks = whole instanceof CellLikelihood || anyIn(whole);
    Cells original = looks ? new Cells(model.responses()) : cells;
    unbound =
        new CellLikelihoods(
            cells,
            own,
            whole instanceof CellLikelihood refinement ? refinement : null,
            original.values());
    Map<Likelihood, List<Integer>> sharers = new LinkedHashMap<>();
    for (int j = 0; j < own.length; j++) {
      byColumn.add(new ArrayList<>());
      if (own[j] instanceof ParametricLikelihood) {
        sharers.computeIfAbsent(own[j], key -> new ArrayList<>()).add(j);
      }
    }
    sharers.forEach(
        (shared, columns) -> addBlocks((ParametricLikelihood) shared, columns, original));
  }

  /** Tells whether some column's likelihood has learned parameters beside its variance. */
  public static boolean anyIn(Likelihood likelihood) {
    return Links.members(likelihood).stream().anyMatch(ParametricLikelihood.class::isInstance);
  }

  /** Tells whether some column has cutpoints. */
  public boolean hasCutpoints() {
    return blocks.stream().anyMatch(block -> block.declared.isCutpoints());
  }

  /** Returns the length of the free vector. */
  public int size() {
    return size;
  }

  /** Returns the blocks that have a free coordinate. */
  public List<Block> blocks() {
    return blocks.stream().filter(block -> block.size() > 0).toList();
  }

  /** Returns every observation's likelihood. */
  public CellLikelihoods at(double[] free) {
    return blocks.isEmpty()
        ? unbound
        : unbound.with(
            IntStream.range(0, byColumn.size())
                .mapToObj(j -> ofColumn(j, free))
                .toArray(Likelihood[]::new));
  }

  /** Draws the free vector from the prior. */
  public double[] draw(Rng rng) {
    return blocks.stream().flatMapToDouble(block -> Arrays.stream(block.map.draw(rng))).toArray();
  }

  /** Returns the named values. A column's cutpoints are reported as (value - shift) x factor. */
  public List<ParameterBlock> named(double[] free, double[] shifts, double[] factors) {
    Map<String, List<Block>> byName = new LinkedHashMap<>();
    blocks.forEach(
        block ->
            byName.computeIfAbsent(block.declared.name(), key -> new ArrayList<>()).add(block));
    List<ParameterBlock> named = new ArrayList<>();
    byName.forEach(
        (name, alike) -> {
          Block first = alike.get(0);
          boolean single = !first.declared.isPerColumn() && first.columns.length == byColumn.size();
          int width = single ? 1 : byColumn.size();
          int rows = alike.stream().mapToInt(block -> block.declared.size()).max().orElseThrow();
          double[] values = Matrices.filled(rows, width, Double.NaN).data;
          for (Block block : alike) {
            double[] own = block.map.values(block.of(free));
            for (int j : single ? new int[] {0} : block.columns) {
              for (int k = 0; k < own.length; k++) {
                values[k * width + j] =
                    block.declared.isCutpoints() ? (own[k] - shifts[j]) * factors[j] : own[k];
              }
            }
          }
          named.add(
              new ParameterBlock(
                  name,
                  rows > 1 || first.declared.isCutpoints()
                      ? ParameterBlock.numbered(rows)
                      : List.of(),
                  single ? List.of() : model.responses().columnNames(),
                  values,
                  true));
        });
    return named;
  }

  /** Returns a column's likelihood. */
  Likelihood ofColumn(int column, double[] free) {
    Likelihood own = model.likelihood().ofColumn(column);
    return own instanceof ParametricLikelihood parametric
        ? parametric.given(values(column, free))
        : own;
  }

  /** Returns the numbers of all of a column's parameters. */
  double[] values(int column, double[] free) {
    return byColumn.get(column).stream()
        .flatMapToDouble(block -> Arrays.stream(block.map.values(block.of(free))))
        .toArray();
  }

  /** Returns an observation's likelihood, given its column's. */
  Likelihood refined(Likelihood own, int cell) {
    return unbound.refined(own, cell);
  }

  private void addBlocks(ParametricLikelihood likelihood, List<Integer> columns, Cells original) {
    int before = 0;
    for (Parameter declared : likelihood.parameters()) {
      requireUsable(declared, likelihood);
      int[] all = columns.stream().mapToInt(Integer::intValue).toArray();
      List<int[]> owners =
          declared.isPerColumn() ? columns.stream().map(j -> new int[] {j}).toList() : List.of(all);
      for (int[] owner : owners) {
        int from = before;
        double[] guess =
            guess(likelihood, owner[0], original)
                .map(values -> Arrays.copyOfRange(values, from, from + declared.size()))
                .orElse(null);
        Block block = new Block(declared, map(declared, likelihood.noise(), guess), size, owner);
        blocks.add(block);
        Arrays.stream(owner).forEach(j -> byColumn.get(j).add(block));
        size += block.size();
      }
      before += declared.size();
    }
  }

  private Optional<double[]> guess(ParametricLikelihood likelihood, int column, Cells original) {
    int[] start = original.byColumn().start();
    Optional<double[]> guess =
        model.scaling() == Scaling.NONE || start[column] == start[column + 1]
            ? Optional.empty()
            : likelihood.guess(
                Arrays.copyOfRange(original.valuesByColumn(), start[column], start[column + 1]));
    int count = likelihood.parameters().stream().mapToInt(Parameter::size).sum();
    if (guess.isPresent() && guess.get().length != count) {
      throw new BadInputException(
          "The likelihood (%s) guesses %d values but declares %d. Let guess return each parameter's numbers in turn."
              .formatted(likelihood, guess.get().length, count));
    }
    return guess;
  }

  private ParameterMap map(Parameter declared, Noise noise, double @Nullable [] guess) {
    return declared.isCutpoints()
        ? new CutpointMap(
            declared.size(),
            guess,
            Preparation.wholeIntercept(model).isEmpty(),
            !noise.equals(Noise.perResponse()))
        : ParameterMap.Elementwise.of(declared, guess);
  }

  private void requireUsable(Parameter declared, ParametricLikelihood likelihood) {
    String name = declared.name();
    String place = "The parameter '" + name + "' of the likelihood (" + likelihood + ") ";
    if (declared.isPerRow()) {
      throw new BadInputException(
          place + "is per row, which only a side prior's can be. Share it, or make it per column.");
    }
    boolean taken =
        List.of("sigma", "dispersion").contains(name)
            || model.terms().stream()
                .anyMatch(term -> name.equals(term.name()) || name.startsWith(term.name() + "."))
            || likelihood.parameters().stream().filter(other -> other.name().equals(name)).count()
                > 1;
    if (taken) {
      throw new BadInputException(place + "has a name that is in use. Rename it.");
    }
    if (declared.isCutpoints()
        && model.offset().isPresent()
        && likelihood.noise().knownVariance().isEmpty()) {
      throw new BadInputException(
          "An offset needs a unit, and the latent value of the likelihood ("
              + likelihood
              + ") has none. Give it a known noise variance.");
    }
  }
}
