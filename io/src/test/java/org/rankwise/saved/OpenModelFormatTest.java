package org.rankwise.saved;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.fit.NewRows;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Designs;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.prior.Sides;

/** A fit with every part of the open model language answers alike once saved and opened. */
class OpenModelFormatTest {
  private static final List<String> SITES = List.of("a", "b", "c", "a", "b", "c", "a", "b");

  private static Model model() {
    Rng rng = Rng.stream(1);
    DMatrixRMaj y = rng.normals(8, 3);
    DMatrixRMaj lower = Matrices.filled(8, 3, Double.NaN);
    for (int i = 0; i < 8; i++) {
      y.set(i, 0, i % 3);
      y.set(i, 1, Math.max(0, y.get(i, 1)));
      lower.set(i, 1, 0);
    }
    y.set(2, 2, Double.NaN);
    Likelihood columns =
        Likelihoods.byColumn(
            List.of(
                Likelihoods.ordinal(Noise.known(1), 0, 1, 2),
                Likelihoods.gaussian(),
                Likelihoods.studentT()));
    return Model.of(Table.of(y))
        .likelihood(
            Likelihoods.censored(
                columns, Table.of(lower), Table.of(Matrices.filled(8, 3, Double.NaN))))
        .plus(Terms.intercept())
        .plus(Terms.offset(Table.of(rng.normals(8, 1))))
        .plus(Terms.groupEffects("site", SITES))
        .plus(
            Terms.of(
                "traits",
                Designs.identity(),
                Priors.normal(),
                Designs.covariates(Table.of(rng.normals(3, 2)))))
        .plus(Terms.lowRank("L", Priors.factors(1, Sides.normal(), Sides.horseshoe())));
  }

  @Test
  void anOpenedFitAnswersAsTheOriginal(@TempDir Path folder) throws IOException {
    Fit fit = Mcmc.gibbs().chains(2).warmup(20).draws(20).fit(model());
    Path file = folder.resolve("fit.rankwise");
    SavedFit.of(fit).save(file);
    byte[] bytes = Files.readAllBytes(file);
    SavedFit opened = SavedFit.open(file);

    assertThat(fit.parameterNames()).contains("cut", "sigma", "site.scale", "traits.scale");
    assertThat(answers(opened.fit())).isEqualTo(answers(fit));
    opened.save(file);
    assertThat(file).hasBinaryContent(bytes);
  }

  private static List<Summary> answers(Fit fit) {
    NewRows rows =
        NewRows.named(List.of("x", "y"))
            .groups("site", List.of("b", "new"))
            .offset(Table.of(new double[][] {{1}, {-1}}));
    return Stream.concat(
            Stream.of(fit.imputed(), fit.term("site"), fit.term("traits"), fit.predictNew(rows)),
            fit.parameterNames().stream().map(fit::parameter))
        .flatMap(
            table ->
                IntStream.range(0, table.rowNames().size() * table.columnNames().size())
                    .mapToObj(
                        at ->
                            table.summary(
                                at / table.columnNames().size(),
                                at % table.columnNames().size(),
                                0.9)))
        .toList();
  }
}
