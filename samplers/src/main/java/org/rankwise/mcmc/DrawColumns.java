package org.rankwise.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.model.Term;

/**
 * The columns that a {@link DrawSink} receives: statistics, coefficients, noise sds and named
 * blocks.
 *
 * @param view turns a sampled draw into one of the model
 */
record DrawColumns(Model model, UnaryOperator<Draw> view) {
  /** Takes any draw, which shows the named blocks. */
  List<String> names(Draw any, List<String> statistics) {
    List<String> names = new ArrayList<>(List.of("lp__"));
    names.addAll(statistics);
    Set<String> taken = new HashSet<>(names);
    taken.add("sigma");
    Table y = model.responses();
    for (Term term : model.terms()) {
      if (!TermShape.hasRowFactors(term)) {
        int rows = term.rowDesign().isOnes() ? 0 : TermShape.rowNames(term, y).size();
        addIndexed(unique(term.name(), taken), rows, y.columns(), names);
      }
    }
    addIndexed("sigma", 0, y.columns() * y.rowSets().count(), names);
    for (ParameterBlock block : any.parameters()) {
      int count = block.present().length;
      // Stan's readers know no ragged arrays, so a block with gaps is one vector.
      boolean whole = count == block.values().length;
      addIndexed(
          unique(block.name(), taken),
          whole ? block.rowNames().size() : 0,
          whole ? block.columnNames().size() : count,
          names);
    }
    return List.copyOf(names);
  }

  double[] values(double[] statistics, Draw sampled) {
    Draw draw = view.apply(sampled);
    DoubleStream.Builder values = DoubleStream.builder();
    Arrays.stream(statistics).forEach(values);
    for (int t = 0; t < model.terms().size(); t++) {
      if (!TermShape.hasRowFactors(model.terms().get(t))) {
        Arrays.stream(Matrices.transpose(draw.terms().get(t).matrix()).data).forEach(values);
      }
    }
    Arrays.stream(draw.variances()).map(Math::sqrt).forEach(values);
    draw.parameters()
        .forEach(
            block -> Arrays.stream(block.present()).forEach(at -> values.add(block.values()[at])));
    return values.build().toArray();
  }

  /** Stan's readers take any dot for an index, and merge variables that share a name. */
  private static String unique(String given, Set<String> taken) {
    String plain = given.replaceAll("[^A-Za-z0-9_]", "_");
    String name = plain;
    for (int n = 2; !taken.add(name); n++) {
      name = plain + "_" + n;
    }
    return name;
  }

  /** Names a matrix's entries column after column. A size of 0 has no index. */
  private static void addIndexed(String name, int rows, int columns, List<String> names) {
    for (int j = Math.min(1, columns); j <= columns; j++) {
      for (int k = Math.min(1, rows); k <= rows; k++) {
        names.add(name + (k > 0 ? "." + k : "") + (j > 0 ? "." + j : ""));
      }
    }
  }
}
