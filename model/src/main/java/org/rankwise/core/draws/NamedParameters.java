package org.rankwise.core.draws;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Links;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;

/**
 * A fit's learned parameters other than its terms' matrices: the noise, and each draw's named
 * blocks.
 */
public final class NamedParameters {
  private static final String SIGMA = "sigma";
  private static final String DISPERSION = "dispersion";

  private final Model model;
  private final Map<String, Function<Draw, ParameterBlock>> readers = new LinkedHashMap<>();

  /** Takes any draw of the fit. */
  public NamedParameters(Model model, Draw any) {
    this.model = model;
    addNoise(SIGMA, false);
    addNoise(DISPERSION, true);
    for (int b = 0; b < any.parameters().size(); b++) {
      int index = b;
      readers.put(any.parameters().get(b).name(), draw -> draw.parameters().get(index));
    }
  }

  /** Returns the blocks' names. */
  public List<String> names() {
    return List.copyOf(readers.keySet());
  }

  /** Returns a block under a draw. */
  public ParameterBlock read(String name, Draw draw) {
    Function<Draw, ParameterBlock> reader = readers.get(name);
    if (reader == null) {
      throw new BadInputException(
          "The fit has no parameter '" + name + "'. Its parameters are " + names() + ".");
    }
    return reader.apply(draw);
  }

  /** Returns a block under a draw, as a matrix. */
  DMatrixRMaj matrix(String name, Draw draw) {
    ParameterBlock block = read(name, draw);
    return DMatrixRMaj.wrap(
        block.values().length / block.width(), block.width(), block.values().clone());
  }

  /** Summarises a block over draws. */
  Estimates estimates(String name, List<Draw> draws) {
    ParameterBlock first = read(name, draws.get(0));
    return new TermEstimates(
        first.rowNames().isEmpty() ? List.of(name) : first.rowNames(),
        first.columnNames().isEmpty() ? List.of(name) : first.columnNames(),
        draws.stream()
            .map(draw -> new Factors(null, Matrices.transpose(matrix(name, draw))))
            .toList());
  }

  /**
   * The variance of a column with a link is a dispersion, and any other is reported by its root.
   */
  private void addNoise(String name, boolean linked) {
    Table y = model.responses();
    boolean[] has = new boolean[y.columns()];
    for (int j = 0; j < has.length; j++) {
      Likelihood own = model.likelihood().ofColumn(j);
      has[j] = (own instanceof LinkLikelihood) == linked && own.noise().knownVariance().isEmpty();
    }
    if (IntStream.range(0, has.length).noneMatch(j -> has[j])) {
      return;
    }
    // Under any other scaling, one variance in working units is many in the responses' own.
    boolean single =
        model.likelihood().columns().isEmpty()
            && model.likelihood().noise().sharing() == Noise.Sharing.TABLE
            && !Links.hasCutpoints(model.likelihood().ofColumn(0))
            && (linked || model.scaling() == Scaling.CENTER || model.scaling() == Scaling.NONE);
    boolean bySet = !single && y.rowSets().count() > 1;
    readers.put(
        name,
        draw -> {
          double[] values = Arrays.copyOf(draw.variances(), single ? 1 : draw.variances().length);
          Arrays.setAll(
              values,
              varianceIndex ->
                  !has[varianceIndex % has.length]
                      ? Double.NaN
                      : linked ? values[varianceIndex] : Math.sqrt(values[varianceIndex]));
          return new ParameterBlock(
              name,
              bySet ? y.rowSets().names() : List.of(),
              single ? List.of() : y.columnNames(),
              values,
              true);
        });
  }
}
