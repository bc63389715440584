package org.rankwise.output;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.rankwise.fit.Fit;
import org.rankwise.mcmc.Posterior;
import org.rankwise.mcmc.Samples;
import org.rankwise.model.Backend;
import org.rankwise.output.text.Json;

/** The content of summary.json: what every fit reports, and whatever its command adds. */
public final class SummaryJson {
  /** The file's name. */
  public static final String NAME = "summary.json";

  private final Map<String, Object> entries = new LinkedHashMap<>();

  /** Starts with the entries of every fit. Those of a sampler are null for other engines. */
  public SummaryJson(Fit fit, long seed) {
    this(
        fit.method(),
        seed,
        fit.converged(),
        fit.seconds(),
        fit instanceof Posterior posterior ? Optional.of(posterior.samples()) : Optional.empty());
    entries.put("warnings", fit.warnings());
    entries.put("model", fit.model().toString());
  }

  /** Starts with the entries of a procedure that fits no model of ours, and may have sampled. */
  public SummaryJson(
      String method, long seed, boolean converged, double seconds, Optional<Samples> samples) {
    entries.put("method", method);
    entries.put("seed", seed);
    entries.put("converged", converged);
    entries.put("max_rhat", samples.map(Samples::maxRhat).orElse(Double.NaN));
    entries.put("min_ess_bulk", samples.map(Samples::minEssBulk).orElse(Double.NaN));
    entries.put("seconds", seconds);
    entries.put("warnings", List.of());
    samples.ifPresent(
        run -> {
          entries.put("chains", run.draws(0).length);
          entries.put("warmup", run.warmup());
          entries.put("draws", run.iterations());
          entries.put("divergences", run.divergences());
        });
    entries.put("backend", Backend.inUse().name().toLowerCase(Locale.ROOT));
    entries.put(
        "versions",
        new TreeMap<>(Map.of("rankwise", Version.current(), "java", Runtime.version().toString())));
  }

  /** Adds a number, a boolean, or a list or map of such things; anything else becomes its text. */
  public SummaryJson put(String key, Object value) {
    entries.put(key, value);
    return this;
  }

  /** Adds the file to a folder's new set. A number that is not finite is written as null. */
  public void writeTo(ResultFolder folder) {
    folder.write(NAME, out -> out.write(Json.indented(entries)));
  }
}
