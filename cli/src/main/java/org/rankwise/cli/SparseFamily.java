package org.rankwise.cli;

import java.util.List;
import org.rankwise.recipe.Recipe;
import org.rankwise.recipe.SparseRegression;
import picocli.CommandLine.Command;

/** The methods of {@link SparseRegression}. */
@Command
final class SparseFamily implements RecipeFamily {
  @Override
  public List<String> methods() {
    return List.of("rrr");
  }

  @Override
  public Recipe recipe(String method) {
    return SparseRegression.rrr();
  }
}
