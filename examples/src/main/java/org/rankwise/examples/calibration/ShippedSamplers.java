package org.rankwise.examples.calibration;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;
import org.rankwise.study.Calibration;
import org.rankwise.study.Study;

/** Every exact sampler on every pairing of a proper prior with a likelihood that it can run. */
public final class ShippedSamplers {
  static final Mcmc GIBBS = Mcmc.gibbs().warmup(100);
  static final int MOST_THINNING = 128;
  static final int MALA_STEPS = 15;
  static final int MALA_WARMUP = 150;

  /** Half-Cauchy scales give the odd vast response, which only costs time. */
  private static final double LARGEST_RESPONSE = 100;

  private ShippedSamplers() {}

  /** Returns the study, whose settings are named prior/likelihood. */
  public static Study<?> study() {
    Calibration calibration =
        withSamplers(
            Calibration.of(
                "Gibbs, NUTS and MALA on tiny models with responses within 100 of zero. Gibbs fits from scratch; NUTS and MALA run both ways from the truth."));
    for (Map.Entry<String, Model> model : models().entrySet()) {
      calibration =
          calibration.model(model.getKey(), model.getValue(), ShippedSamplers::isModerate);
    }
    return calibration.study();
  }

  static Calibration withSamplers(Calibration calibration) {
    return calibration
        .sampler("gibbs", GIBBS, MOST_THINNING)
        .kernel("nuts", Mcmc.nuts().warmup(30), 2)
        .kernel("mala", Mcmc.mala().warmup(MALA_WARMUP), MALA_STEPS);
  }

  static boolean isModerate(Table y) {
    return Arrays.stream(y.toMatrix().data).noneMatch(value -> Math.abs(value) > LARGEST_RESPONSE);
  }

  private static Map<String, Model> models() {
    Map<String, Model> models = new LinkedHashMap<>();
    Map<String, Model> likelihoods = likelihoods();
    priors()
        .forEach(
            (prior, terms) ->
                likelihoods.forEach(
                    (likelihood, blank) ->
                        models.put(prior + "/" + likelihood, sum(blank, terms))));
    // Only Gibbs runs this prior, and not under these likelihoods.
    Stream.of("clipped", "poisson", "mixed")
        .forEach(name -> models.remove("sparse-factors/" + name));
    layouts().forEach((layout, model) -> models.put(layout + "/gaussian", model));
    models.putAll(OpenModels.all());
    return models;
  }

  private static Map<String, List<Term>> priors() {
    Map<String, List<Term>> priors = new LinkedHashMap<>();
    BiConsumer<String, Prior> regression =
        (name, prior) ->
            priors.put(name, List.of(TinyModels.intercept(), TinyModels.regression(2, prior)));
    regression.accept("normal", Priors.normal(1));
    regression.accept("ridge", Priors.normal());
    regression.accept("spectral-fixed", Priors.spectralStudent(2));
    regression.accept("spectral", Priors.spectralStudent());
    regression.accept("fixed-factors", Priors.fixedFactors(2, 0.7));
    regression.accept("sparse-factors", Priors.sparseFactors());
    priors.put(
        "factors",
        List.of(
            TinyModels.intercept(),
            TinyModels.regression(2, Priors.factors()),
            TinyModels.latent(Priors.factors(1))));
    priors.put(
        "ratings",
        List.of(
            Terms.intercept(Priors.normal()),
            Terms.rowEffects(),
            TinyModels.latent(Priors.factors(1))));
    return priors;
  }

  private static Map<String, Model> likelihoods() {
    Map<String, Model> blanks = new LinkedHashMap<>();
    blanks.put("gaussian", TinyModels.blank(Likelihoods.gaussian()));
    blanks.put("weighted", TinyModels.blank(Likelihoods.gaussian()).weights(TinyModels.weights()));
    blanks.put("student-t", TinyModels.blank(Likelihoods.studentT()));
    blanks.put("quasi", TinyModels.blank(Likelihoods.quasi(1)));
    blanks.put("clipped", TinyModels.blank(Likelihoods.quasi(1, 2)));
    blanks.put("bernoulli", TinyModels.blank(Likelihoods.bernoulli()));
    blanks.put("binomial", TinyModels.blank(Likelihoods.binomial(5)));
    blanks.put("poisson", TinyModels.blank(Likelihoods.poisson()));
    blanks.put("negative-binomial", TinyModels.blank(Likelihoods.negativeBinomial()));
    blanks.put(
        "mixed",
        TinyModels.blank(
            Likelihoods.byColumn(
                List.of(Likelihoods.gaussian(), Likelihoods.bernoulli(), Likelihoods.poisson()))));
    return blanks;
  }

  /** Shapes of data that send the samplers down paths of their own. */
  private static Map<String, Model> layouts() {
    Map<String, Model> layouts = new LinkedHashMap<>();
    Model blank = TinyModels.blank(Likelihoods.gaussian(Noise.shared()));
    layouts.put("wide", blank.plus(TinyModels.regression(TinyModels.ROWS + 1, Priors.factors(2))));
    TableBuilder twice = blank.responses().blank().allowRepeats();
    blank.responses().forEach((i, j, value) -> twice.add(i, j, value).add(i, j, value));
    layouts.put(
        "repeats",
        blank
            .responses(twice.build())
            .plus(Terms.intercept())
            .plus(TinyModels.latent(Priors.spectralStudent())));
    Table sparse = TinyModels.pattern(14, 14, (i, j) -> j.equals(i) || j == (3 * i + 1) % 14);
    layouts.put(
        "sparse-table",
        sum(
            TinyModels.blank(sparse, Likelihoods.gaussian(Noise.known(1))),
            List.of(
                TinyModels.intercept(), Terms.rowEffects(), TinyModels.latent(Priors.factors(1)))));
    Term loadings = TinyModels.regression(2, Priors.factors());
    Table holes =
        TinyModels.pattern(TinyModels.ROWS, 4, (i, j) -> (i + j * j) % 3 != 0 && i != j + 1);
    layouts.put(
        "mostly-holes",
        sum(
            TinyModels.blank(holes, Likelihoods.gaussian()),
            List.of(TinyModels.intercept(), loadings, TinyModels.latent(Priors.factors(2)))));
    // Large enough for the vector kernels, with the row factors integrated out and with them drawn.
    Model large =
        sum(
            TinyModels.blank(
                TinyModels.pattern(24, 10, (i, j) -> (3 * i + j * j) % 7 > 1),
                Likelihoods.gaussian()),
            List.of(TinyModels.intercept(), TinyModels.latent(Priors.factors(4))));
    layouts.put("large", large);
    layouts.put("large-row-effects", large.plus(Terms.rowEffects()));
    List<String> rows = List.of("a", "b");
    List<String> columns = List.of("u", "v");
    Table linked =
        TinyModels.pattern(TinyModels.ROWS, 4, (i, j) -> i != j + 1)
            .withSets(Partition.of(rows, 3, 3), Partition.of(columns, 2, 2));
    layouts.put(
        "linked",
        sum(
            TinyModels.blank(linked, Likelihoods.gaussian(Noise.perBlock())),
            List.of(
                TinyModels.latent(Priors.factors(1)),
                TinyModels.latent(Priors.factors(1)).named("module").on(List.of("a"), columns),
                TinyModels.regression(2, Priors.normal(1)).on(rows, List.of("v")))));
    return layouts;
  }

  private static Model sum(Model blank, List<Term> terms) {
    Model model = blank;
    for (Term term : terms) {
      model = model.plus(term);
    }
    return model;
  }
}
