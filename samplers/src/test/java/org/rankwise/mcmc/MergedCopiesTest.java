package org.rankwise.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.data.Table;
import org.rankwise.fit.Summary;
import org.rankwise.model.Model;
import org.rankwise.model.Models;

class MergedCopiesTest {
  @Test
  void streamedDrawsKeepEveryResponseInItsPlace() {
    Random random = new Random(8);
    double[][] x = new double[40][2];
    double[][] y = new double[40][4];
    for (int i = 0; i < x.length; i++) {
      Arrays.setAll(x[i], k -> random.nextGaussian());
      y[i][0] = x[i][0] + random.nextGaussian();
      y[i][1] = 5 - 2 * y[i][0];
      y[i][2] = 100 * random.nextGaussian();
      y[i][3] = x[i][1] + random.nextGaussian();
    }
    Model model = Models.regression(Table.of(x), Table.of(y));
    List<String> names = new ArrayList<>();
    List<double[]> draws = new ArrayList<>();
    DrawSink sink =
        new DrawSink() {
          @Override
          public void start(List<String> columns) {
            names.addAll(columns);
          }

          @Override
          public void accept(int chain, double[] values) {
            draws.add(values.clone());
          }
        };
    Posterior fit = Mcmc.gibbs().seed(1).chains(1).warmup(30).draws(30).sink(sink).fit(model);

    DrawColumns columns = new DrawColumns(model, draw -> draw);
    assertThat(names).isEqualTo(columns.names(DrawFit.of(fit).fullDraws().get(0), List.of()));
    double[] last = draws.get(draws.size() - 1);
    assertThat(last).hasSameSizeAs(names);
    assertThat(last[names.indexOf("sigma.3")]).isGreaterThan(50);
    assertThat(DrawFit.of(fit).lightDraws())
        .anySatisfy(
            draw ->
                assertThat(columns.values(new double[] {last[0]}, draw))
                    .containsExactly(last, within(1e-9)));
  }

  @Test
  void copiesConvergeAndAgreeWithTheirTwins() {
    Random random = new Random(3);
    double[][] cells = new double[50][7];
    for (double[] row : cells) {
      double factor = random.nextGaussian();
      Arrays.setAll(row, j -> 10 + factor + 0.6 * random.nextGaussian());
      row[2] = 32 + 1.8 * row[0];
      row[6] = row[3];
    }
    double celsius = cells[0][0];
    double fahrenheit = cells[1][2];
    cells[0][0] = Double.NaN;
    cells[1][2] = Double.NaN;
    cells[2][0] = Double.NaN;
    cells[2][2] = Double.NaN;
    Model model = Models.completion(Table.of(cells));
    Posterior fit = Mcmc.gibbs().seed(1).fit(model);

    assertThat(fit.converged()).isTrue();
    assertThat(fit.model()).isSameAs(model);
    assertThat(fit.warnings()).singleElement().asString().contains("'3' repeats '1'", "'7'");
    assertThat(fit.imputed().summary(0, 0, 0.9).estimate()).isCloseTo(celsius, within(1e-9));
    assertThat(fit.predictCell("2", "3", 0.9).summary().upper())
        .isCloseTo(fahrenheit, within(1e-9));
    Summary original = fit.imputed().summary(2, 0, 0.9);
    Summary copy = fit.imputed().summary(2, 2, 0.9);
    assertThat(original.sd()).isBetween(0.4, 1.0);
    assertThat(copy.estimate()).isCloseTo(32 + 1.8 * original.estimate(), within(1e-6));
    assertThat(copy.sd()).isCloseTo(1.8 * original.sd(), within(1e-6));
    Table imputed = fit.imputations(1, 1).get(0);
    assertThat(imputed.get(2, 2)).isCloseTo(32 + 1.8 * imputed.get(2, 0), within(1e-9));
    Table newRow = Table.of(new double[][] {{20}});
    assertThat(fit.predictRows(newRow).mean().get(0, 2)).isCloseTo(68, within(1e-9));
    assertThat(Mcmc.gibbs().start(fit).warmup(5).draws(5).fit(model).noise().mean().get(0, 2))
        .isGreaterThan(0.3);
  }
}
