package org.rankwise.recipe.layered;

import java.util.ArrayList;
import java.util.List;
import org.rankwise.mode.Listing;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.recipe.support.RecipeFit;
import org.rankwise.recipe.support.RegressionRun;

/** The table "layers": each layer's non-zero loadings on its two sides. */
public record Loadings(
    String leftNoun, List<String> leftNames, String rightNoun, List<String> rightNames) {
  /** Adds a regression's tables "layers" and "selected", and records its rank. */
  public static void list(RegressionRun run, List<Layer> layers, Solution sum) {
    new Loadings(
            "predictor",
            run.prepared().predictorNames(),
            "response",
            run.prepared().responseNames())
        .list(run.log(), layers);
    run.listSelected(sum);
  }

  /** Adds the table, without the empty layers, and records their number as the rank. */
  public void list(RecipeFit.Log log, List<Layer> layers) {
    List<Listing.Line> lines = new ArrayList<>();
    int number = 0;
    for (Layer layer : layers) {
      if (!layer.isEmpty()) {
        String label = Integer.toString(++number);
        for (int j : Rows.nonZero(layer.left())) {
          lines.add(
              new Listing.Line(
                  List.of(label, leftNoun, leftNames.get(j)),
                  List.of(layer.left().get(j), layer.size())));
        }
        for (int i : Rows.nonZero(layer.right())) {
          lines.add(
              new Listing.Line(
                  List.of(label, rightNoun, rightNames.get(i)),
                  List.of(layer.right().get(i), layer.size())));
        }
      }
    }
    log.tuned("rank", number);
    log.list("layers", new Listing(List.of("layer", "side", "name", "loading", "size"), lines));
  }
}
