package org.rankwise.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.model.Term;

/** The columns that a {@link DrawSink} receives. */
final class DrawColumns {
  private DrawColumns() {}

  static List<String> names(Model model, List<String> statistics) {
    List<String> names = new ArrayList<>(List.of("lp__"));
    names.addAll(statistics);
    int columns = model.responses().columns();
    for (Term term : model.terms()) {
      // Stan's readers take any dot for an index.
      String name = term.name().replaceAll("[^A-Za-z0-9_]", "_");
      for (int j = 1; j <= columns; j++) {
        if (term.kind() == Term.Kind.INTERCEPT) {
          names.add(name + "." + j);
        }
        for (int k = 1; k <= term.predictors().map(Table::columns).orElse(0); k++) {
          names.add(name + "." + k + "." + j);
        }
      }
    }
    IntStream.rangeClosed(1, columns * model.responses().rowSets().count())
        .forEach(j -> names.add("sigma." + j));
    return List.copyOf(names);
  }

  static double[] values(Model model, double[] statistics, Draw draw) {
    DoubleStream.Builder values = DoubleStream.builder();
    Arrays.stream(statistics).forEach(values);
    for (int t = 0; t < model.terms().size(); t++) {
      if (!model.terms().get(t).kind().hasRowFactors()) {
        Arrays.stream(Matrices.transpose(draw.terms().get(t).matrix()).data).forEach(values);
      }
    }
    Arrays.stream(draw.variances()).map(Math::sqrt).forEach(values);
    return values.build().toArray();
  }
}
