package org.rankwise.saved;

import java.util.ArrayList;
import java.util.List;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.Outcome;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

/** Fits of every shape that a file must hold, with arbitrary numbers for draws. */
final class RandomFits {
  private static final List<String> AWKWARD = List.of("<script>", "=SUM(A1)", "é\"\n", "", "😀");

  private RandomFits() {}

  static DrawFit of(long seed) {
    Rng rng = Rng.stream(seed);
    Model model = model(rng);
    int count = List.of(1, 2, 7).get(rng.nextInt(3));
    List<Draw> full = draws(model, count, rng);
    List<Draw> light = new ArrayList<>(full);
    light.addAll(draws(model, count > 1 ? rng.nextInt(3) : 0, rng));
    Table y = model.responses();
    return new DrawFit(
        model,
        new Outcome("method", rng.nextBoolean(), rng.nextDouble(), AWKWARD),
        light.stream().map(draw -> draw.withoutRowFactors(model)).toList(),
        full,
        rng.nextInt(4) == 0 ? rng.normals(y.rows(), y.columns()) : null);
  }

  static List<Draw> draws(Model model, int count, Rng rng) {
    Table y = model.responses();
    List<Draw> draws = new ArrayList<>();
    for (int s = 0; s < count; s++) {
      List<Factors> terms = new ArrayList<>();
      for (Term term : model.terms()) {
        boolean ofRows = term.kind().hasRowFactors();
        int height = ofRows ? y.rows() : term.predictors().map(Table::columns).orElse(1);
        int rank = rng.nextInt(3);
        terms.add(
            !ofRows && rng.nextBoolean()
                ? new Factors(null, rng.normals(y.columns(), height))
                : new Factors(rng.normals(height, rank), rng.normals(y.columns(), rank)));
      }
      draws.add(
          new Draw(terms, rng.doubles((long) y.rowSets().count() * y.columns(), 0.1, 2).toArray()));
    }
    return draws;
  }

  private static Model model(Rng rng) {
    int rows = 2 + rng.nextInt(4);
    int columns = 1 + rng.nextInt(5);
    TableBuilder builder =
        Table.builder(AWKWARD.subList(0, rows), AWKWARD.subList(0, columns)).allowRepeats();
    for (int left = 1 + rng.nextInt(20); left > 0; left--) {
      builder.add(rng.nextInt(rows), rng.nextInt(columns), rng.normal());
    }
    Table y = builder.build();
    boolean linked = rng.nextInt(3) == 0;
    if (linked) {
      y = y.withSets(Partition.of(List.of("up", "down"), 1, rows - 1), y.columnSets());
    }
    List<Likelihood> likelihoods =
        List.of(
            Likelihoods.gaussian(),
            Likelihoods.gaussian(Noise.perBlock()),
            Likelihoods.studentT(2.5, Noise.shared()),
            Likelihoods.quasi(0.3),
            Likelihoods.quasi(0.3, 1.5));
    Model model =
        Model.of(y)
            .likelihood(likelihoods.get(rng.nextInt(5)))
            .scaling(Scaling.values()[rng.nextInt(4)])
            .plus(
                Terms.lowRank("L", Priors.factors())
                    .on(linked ? List.of("down") : List.of(), List.of()));
    Table x = Table.of(rng.normals(rows, 1 + rng.nextInt(3)));
    for (Term term :
        List.of(
            rng.nextBoolean() ? Terms.intercept() : Terms.intercept(Priors.normal()).named("level"),
            Terms.rowEffects(),
            Terms.regression("B", x, Priors.spectralStudent()))) {
      model = rng.nextBoolean() ? model.plus(term) : model;
    }
    return model;
  }
}
