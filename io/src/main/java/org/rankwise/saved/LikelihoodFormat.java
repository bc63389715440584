package org.rankwise.saved;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.family.Family;
import org.rankwise.core.problem.LikelihoodForm;
import org.rankwise.core.problem.Links;
import org.rankwise.data.Table;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import org.rankwise.output.text.Json;

/** A built-in likelihood is saved whole. Of a user's own, only enough to know it again. */
final class LikelihoodFormat {
  private static final String OWN = "own";
  private static final String CENSORED = "censored";
  private static final double ROUNDING = 1e-9;

  private LikelihoodFormat() {}

  static Map<String, Object> write(Model model, ArchiveWriter archive) throws IOException {
    Likelihood likelihood = model.likelihood();
    if (likelihood instanceof Family.Limited limited) {
      return Json.object(
          "family", CENSORED,
          "base", write(model.likelihood(((CellLikelihood) likelihood).base()), archive),
          "lower", TableFormat.write(limited.lower(), "limits/lower", archive),
          "upper", TableFormat.write(limited.upper(), "limits/upper", archive));
    }
    Optional<LikelihoodForm> builtIn = LikelihoodForm.of(likelihood);
    if (builtIn.isEmpty()) {
      return Json.object(
          "family", OWN,
          "class", likelihood.getClass().getName(),
          "probes", probes(likelihood, model.responses()));
    }
    return write(builtIn.get());
  }

  private static Map<String, Object> write(LikelihoodForm form) {
    Map<String, Object> noise =
        Json.object("sharing", form.noise().sharing().name().toLowerCase(Locale.ROOT));
    form.noise().knownVariance().ifPresent(variance -> noise.put("known", variance));
    Map<String, Object> fields =
        Json.object(
            "family",
            form.family(),
            "parameters",
            new TreeMap<>(form.parameters()),
            "noise",
            noise);
    if (!form.columns().isEmpty()) {
      fields.put("columns", form.columns().stream().map(LikelihoodFormat::write).toList());
    }
    return fields;
  }

  static Likelihood read(
      Fields fields, Table responses, @Nullable Likelihood own, ArchiveReader archive)
      throws IOException {
    String family = fields.text("family");
    if (family.equals(CENSORED)) {
      return Likelihoods.censored(
          read(fields.object("base"), responses, own, archive),
          TableFormat.read(fields.object("lower"), "limits/lower", archive),
          TableFormat.read(fields.object("upper"), "limits/upper", archive));
    }
    if (family.equals(OWN)) {
      return recognised(fields, responses, own);
    }
    if (own != null) {
      throw new Unusable("it has the built-in likelihood '" + family + "'. Open it without one.");
    }
    LikelihoodForm form = form(fields);
    LikelihoodForm unknown =
        form.columns().stream().filter(column -> column.build().isEmpty()).findFirst().orElse(form);
    return form.build()
        .orElseThrow(() -> Unusable.newer("the likelihood '" + unknown.family() + "'"));
  }

  private static LikelihoodForm form(Fields fields) {
    return new LikelihoodForm(
        fields.text("family"),
        fields.numbersByName("parameters"),
        noise(fields.object("noise")),
        fields.has("columns")
            ? fields.objects("columns").stream().map(LikelihoodFormat::form).toList()
            : List.of());
  }

  private static Noise noise(Fields fields) {
    if (fields.has("known")) {
      return Noise.known(fields.number("known"));
    }
    return switch (fields.text("sharing")) {
      case "table" -> Noise.shared();
      case "response" -> Noise.perResponse();
      case "block" -> Noise.perBlock();
      default -> throw Unusable.newer("noise shared by '" + fields.text("sharing") + "'");
    };
  }

  private static Likelihood recognised(Fields fields, Table responses, @Nullable Likelihood own) {
    String origin = "it was fitted with a likelihood of your own, " + fields.text("class");
    if (own == null) {
      throw new Unusable(origin + ". Open it in Java, with SavedFit.open(file, likelihood).");
    }
    List<Double> saved = fields.numbers("probes");
    List<Double> found = probes(own, responses);
    if (saved.size() != found.size()
        || !IntStream.range(0, saved.size()).allMatch(k -> agree(saved.get(k), found.get(k)))) {
      throw new Unusable(
          origin + ", and the one given has another density. Give it with the same settings.");
    }
    return own;
  }

  private static boolean agree(double saved, double found) {
    return Double.isFinite(saved)
        ? Math.abs(saved - found) <= ROUNDING * (1 + Math.abs(saved))
        : !Double.isFinite(found);
  }

  /**
   * The log density of the least response at three settings. A class may be renamed; this stays.
   */
  private static List<Double> probes(Likelihood likelihood, Table responses) {
    double[] least = {Double.POSITIVE_INFINITY};
    responses.forEach((i, j, value) -> least[0] = Math.min(least[0], value));
    return Links.members(likelihood).stream()
        .flatMap(
            own ->
                Stream.of(
                    own.logDensity(least[0], 0.25, 0.5),
                    own.logDensity(least[0], 0.75, 1),
                    own.logDensity(least[0], 3, 2)))
        .toList();
  }
}
