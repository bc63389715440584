package org.rankwise.cli;

import java.util.List;
import org.rankwise.recipe.Recipe;

/**
 * Some values of --method, with the options that only they take. An implementation is a picocli
 * mixin, and is registered by a {@code @Mixin} field of {@link RegressCommand}. Its options are
 * refused under any other family's method, and --rank, --lambda and --folds are applied for it.
 */
interface RecipeFamily {
  /** Returns the methods' names. */
  List<String> methods();

  /** Returns the recipe for one of them, refusing an option of this family that it cannot take. */
  Recipe recipe(String method);
}
