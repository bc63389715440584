package org.rankwise.study.calibration;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.MeanSurface;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;

/**
 * The test quantities of simulation-based calibration, none of which changes when factors are
 * rotated: the log likelihood, a fitted cell, a noise variance, each term's sum of squares and one
 * of its entries, and one number of each named block. All are picked at random, so that the
 * replicates cover them all.
 */
final class Quantities {
  private final Problem problem;
  private final MeanSurface surface;
  private final Cells observed;
  private final Map<String, ToDoubleFunction<Draw>> quantities = new LinkedHashMap<>();

  Quantities(Problem problem, Draw truth, Rng rng) {
    this.problem = problem;
    surface = MeanSurface.of(problem.model());
    observed = new Cells(problem.model().responses());
    int columns = observed.columns();
    int fittedCell = rng.nextInt(observed.rows() * columns);
    quantities.put("log likelihood", this::logLikelihood);
    quantities.put(
        "fitted cell", draw -> surface.at(draw, fittedCell / columns, fittedCell % columns));
    int[] learned =
        IntStream.range(0, observed.count())
            .map(observed::varianceIndex)
            .filter(varianceIndex -> problem.noise().group(varianceIndex) >= 0)
            .toArray();
    int varianceIndex = learned.length == 0 ? 0 : learned[rng.nextInt(learned.length)];
    for (int t = 0; t < problem.terms().size(); t++) {
      addTerm(t, rng);
    }
    if (problem.noise().groups() > 0) {
      quantities.put("noise", draw -> draw.variances()[varianceIndex]);
    }
    for (ParameterBlock block : truth.parameters()) {
      int[] present = block.present();
      int place = present[rng.nextInt(present.length)];
      quantities.put(
          block.name(),
          draw ->
              ParameterBlock.named(block.name(), draw.parameters()).orElseThrow().values()[place]);
    }
  }

  List<String> names() {
    return List.copyOf(quantities.keySet());
  }

  double[] of(Draw draw) {
    return quantities.values().stream()
        .mapToDouble(quantity -> quantity.applyAsDouble(draw))
        .toArray();
  }

  private void addTerm(int index, Rng rng) {
    WorkingTerm term = problem.terms().get(index);
    int free = rng.nextInt(term.freeRows());
    int row = term.design().isIdentity() ? term.rows().indices()[free] : free;
    int column = term.columns().indices()[rng.nextInt(term.columns().size())];
    quantities.put(term.name() + " entry", draw -> draw.terms().get(index).entry(row, column));
    quantities.put(
        term.name() + " size",
        draw -> {
          DMatrixRMaj matrix = draw.terms().get(index).matrix();
          return Matrices.dot(matrix, matrix);
        });
  }

  private double logLikelihood(Draw draw) {
    double[] means = surface.atCells(draw, observed);
    double sum = 0;
    for (int cell = 0; cell < means.length; cell++) {
      double value = observed.values()[cell];
      sum +=
          problem.weight(cell)
              * draw.likelihood(problem.model(), observed.row(cell), observed.column(cell), value)
                  .logDensity(value, means[cell], draw.variances()[observed.varianceIndex(cell)]);
    }
    return sum;
  }
}
