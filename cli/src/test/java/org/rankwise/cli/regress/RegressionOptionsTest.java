package org.rankwise.cli.regress;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.rankwise.cli.fitting.LikelihoodOptions;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.model.Models;

class RegressionOptionsTest {
  @Test
  void theDefaultModelIsTheLibrarys() {
    Table table = Table.of(new double[][] {{1, 2}, {3, 5}});
    Model model = new LikelihoodOptions().applyTo(new RegressionOptions().model(table, table));
    assertThat(model).usingRecursiveComparison().isEqualTo(Models.regression(table, table));
  }
}
