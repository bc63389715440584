package org.rankwise.examples;

import java.util.List;
import org.rankwise.data.Table;
import org.rankwise.model.Design;
import org.rankwise.model.Designs;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

/** A wave of a known period, for ids that hold a time, such as "t7". */
public record OwnDesign(double period) implements Design.Covariates {
  @Override
  public Table values(List<String> ids) {
    double[][] wave = new double[ids.size()][];
    for (int n = 0; n < wave.length; n++) {
      double angle = 2 * Math.PI * Double.parseDouble(ids.get(n).substring(1)) / period;
      wave[n] = new double[] {Math.cos(angle), Math.sin(angle)};
    }
    return Table.of(wave).withNames(ids, List.of("cos", "sin"));
  }

  /** Fits repeated visits, where each patient has a wave of their own size and phase. */
  public static void main(String[] args) {
    BothSamplers.run(args, "visits.csv", "wave.scale", OwnDesign::model);
  }

  private static Model model(Table y) {
    return Model.of(y)
        .plus(Terms.intercept())
        .plus(Terms.rowEffects())
        .plus(Terms.of("wave", Designs.identity(), Priors.normal(), new OwnDesign(7)));
  }
}
