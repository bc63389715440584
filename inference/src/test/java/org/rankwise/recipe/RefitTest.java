package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.mode.Estimate;
import org.rankwise.model.Models;

class RefitTest {
  @Test
  void aLambdaThatTheFittedPriorsOverrideIsWarnedOf() {
    Recipe recipe = Recipe.penalisedLikelihood().lambda(1).threads(1);
    Estimate first = recipe.fit(Models.completion(Table.of(Rng.stream(4).normals(20, 5))));
    assertThat(recipe.lambda(2).fit(first.model()).warnings())
        .anyMatch(warning -> warning.startsWith("lambda has no effect"));
    assertThat(recipe.fit(first.declaredModel()).warnings()).isEqualTo(first.warnings());
  }
}
