package org.rankwise.cli.fitting;

import org.rankwise.cli.options.InputOptions;
import org.rankwise.input.tables.Notes;
import org.rankwise.recipe.Recipe;

/**
 * Some values of --method, with the options that only they take. An implementation is a picocli
 * mixin, and is registered by a {@code @Mixin} field of its command. Its options are refused under
 * any other family's method, and --rank, --lambda and --folds are applied for it.
 */
public interface RecipeFamily {
  /** Returns the class that the library's catalogue gives for the family's methods. */
  Class<?> api();

  /** Reads any files that the family's options name. This comes before {@link #recipe}. */
  default Notes read(InputOptions input) {
    return Notes.NONE;
  }

  /** Returns the recipe for one of them, refusing an option of this family that it cannot take. */
  Recipe recipe(String method);
}
