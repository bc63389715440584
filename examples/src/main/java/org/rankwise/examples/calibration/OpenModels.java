package org.rankwise.examples.calibration;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Design;
import org.rankwise.model.Designs;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.prior.Sides;

/** Tiny models with groups, offsets, column designs, side priors, levels and limits. */
final class OpenModels {
  private static final Term SITE =
      Terms.groupEffects("site", List.of("a", "b", "a", "c", "b", "a"));
  private static final Term OFFSET =
      Terms.offset(TinyModels.table(TinyModels.ROWS, 1, (i, j) -> 0.3 * i - 0.7));

  private static final String WITHOUT_UNIT = "ordinal-learned-noise";

  private OpenModels() {}

  /** Returns them under names of the form terms/likelihood. */
  static Map<String, Model> all() {
    Map<String, Model> models = new LinkedHashMap<>();
    likelihoods()
        .forEach(
            (name, likelihood) -> {
              Model base = TinyModels.blank(likelihood).plus(TinyModels.intercept());
              Model groups = base.plus(SITE).plus(TinyModels.regression(2, Priors.factors(1)));
              // Levels under learned noise have no unit, which an offset needs.
              models.put(
                  "groups/" + name, name.equals(WITHOUT_UNIT) ? groups : groups.plus(OFFSET));
              models.put(
                  "horseshoe/" + name,
                  base.plus(
                      TinyModels.latent(Priors.factors(1, Sides.normal(), Sides.horseshoe()))));
            });
    Design traits =
        Designs.covariates(
            TinyModels.table(TinyModels.COLUMNS, 2, (j, k) -> Math.cos(j + 2.0 * k * j)));
    Design x = TinyModels.regression(2, Priors.normal()).rowDesign();
    models.put(
        "column-designs/gaussian",
        TinyModels.blank(Likelihoods.gaussian())
            .plus(Terms.of("slopes", Designs.identity(), Priors.normal(), traits))
            .plus(Terms.of("corner", x, Priors.normal(), traits)));
    models.put(
        "ratings/gaussian",
        TinyModels.blank(Likelihoods.gaussian(Noise.shared()))
            .plus(TinyModels.intercept())
            .plus(Terms.rowEffects())
            .plus(TinyModels.latent(Priors.ratingFactors(2))));
    return models;
  }

  private static Map<String, Likelihood> likelihoods() {
    Map<String, Likelihood> likelihoods = new LinkedHashMap<>();
    likelihoods.put("gaussian", Likelihoods.gaussian());
    likelihoods.put("negative-binomial", Likelihoods.negativeBinomial());
    likelihoods.put("ordinal", Likelihoods.ordinal(Noise.known(1), 0, 1, 2, 3));
    likelihoods.put(WITHOUT_UNIT, Likelihoods.ordinal(0, 1, 2));
    likelihoods.put(
        "censored", Likelihoods.censored(Likelihoods.gaussian(), limits(-0.7), limits(2)));
    return likelihoods;
  }

  private static Table limits(double first) {
    return TinyModels.table(TinyModels.ROWS, TinyModels.COLUMNS, (i, j) -> first + 0.1 * i);
  }
}
