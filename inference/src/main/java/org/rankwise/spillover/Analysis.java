package org.rankwise.spillover;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.StatUtils;
import org.rankwise.core.draws.Reports;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.spillover.equations.Estimator;
import org.rankwise.spillover.equations.Feature;
import org.rankwise.spillover.equations.Linearised;
import org.rankwise.spillover.equations.OutcomeModel;
import org.rankwise.spillover.equations.PolicyMeans;
import org.rankwise.spillover.equations.PolicyMeans.Mean;
import org.rankwise.spillover.equations.Tilt;
import org.rankwise.spillover.equations.TreatmentModel;
import org.rankwise.spillover.equations.Units;

/** One run of an estimator: the working models, the means, and their errors. */
final class Analysis {
  /** The farthest that a default policy lies from the mean share. */
  private static final double WIDEST_STEP = 0.15;

  /** The quartiles of a normal law, in sds. */
  private static final double QUARTILE = 0.6745;

  private static final double TOLERABLE_FAILURES = 0.1;

  private final SpilloverOptions settings;
  private final UnitTable table;
  private final List<List<Feature>> treatmentTerms;
  private final List<List<Feature>> outcomeTerms;
  private final double[] tilts;
  private final double[] slopes;
  private final List<Double> policies;

  Analysis(SpilloverOptions settings, UnitTable table) {
    this.settings = settings;
    this.table = table;
    Formulas formulas = new Formulas(table);
    treatmentTerms =
        settings.estimator == Estimator.REGRESSION
            ? List.of()
            : formulas.ofTreatment(settings.treatmentModels);
    outcomeTerms =
        settings.estimator == Estimator.WEIGHTING
            ? List.of()
            : formulas.ofOutcome(settings.outcomeModels);
    tilts = table.byConfounder(settings.tilts, Double.NaN, "tilt");
    slopes = table.byConfounder(settings.policySlopes, 0, "policy's slope");
    int incomplete = table.units.incomplete();
    if (incomplete == 0 && !settings.tilts.isEmpty()) {
      throw new BadInputException("No confounder is missing, so there is no tilt. Leave it out.");
    }
    if (incomplete > 0 && !settings.policySlopes.isEmpty()) {
      throw new BadInputException(
          "A policy with slopes needs every confounder, but %d units lack one. Leave the slopes out."
              .formatted(incomplete));
    }
    if (settings.marginalWeights && !settings.policySlopes.isEmpty()) {
      throw new BadInputException(
          "A policy with slopes depends on every member's confounders, so its weights cannot be marginal. Leave one of the two out.");
    }
    policies = settings.policies.isEmpty() ? defaultPolicies(table.units) : settings.policies;
  }

  SpilloverEffects run() {
    WorkingModels models = fit(table.units, new double[tilts.length]);
    List<Mean> means = means(models, settings.resamples == 0);
    SpilloverWarnings cautions = new SpilloverWarnings(table, models);
    List<String> warnings = new ArrayList<>(cautions.about(policies, means));
    boolean converged = models.converged();
    if (settings.resamples > 0) {
      List<double[]> replicates = replicates();
      int failed = settings.resamples - replicates.size();
      if (replicates.size() < 2) {
        throw new BadInputException(
            "The bootstrap's resamples could not be fitted. Use simpler models, or policies nearer the clusters' treated shares.");
      }
      if (failed > 0) {
        converged &= failed <= TOLERABLE_FAILURES * settings.resamples;
        warnings.add(
            "%d of %d resamples could not be fitted and were left out, so the errors may be too small."
                .formatted(failed, settings.resamples));
      }
      means = withSpread(means, replicates);
    }
    return new SpilloverEffects(
        settings.method(),
        policies,
        means,
        new SpilloverEffects.Findings(
            converged,
            cautions.weaklyIdentified(),
            List.copyOf(warnings),
            models.coefficients(table.confounders),
            settings.resamples));
  }

  private WorkingModels fit(Units units, double[] priorCentre) {
    for (int arm = 0; arm < 2; arm++) {
      int wanted = arm;
      if (IntStream.range(0, units.count())
          .noneMatch(j -> units.complete()[j] && units.treated()[j] == wanted)) {
        throw new BadInputException(
            "No %s unit has every confounder, so nothing can be compared. Check the treatment's column, and leave out any confounder that is nearly always missing."
                .formatted(arm == 1 ? "treated" : "untreated"));
      }
    }
    return new WorkingModels(
        units,
        treatmentTerms.stream().map(terms -> new TreatmentModel(units, terms)).toList(),
        outcomeTerms.stream().map(terms -> new OutcomeModel(units, terms)).toList(),
        units.incomplete() == 0 ? null : new Tilt(units, tilts, priorCentre),
        settings.marginalWeights || table.units.incomplete() > 0);
  }

  private List<Mean> means(WorkingModels models, boolean sandwich) {
    PolicyMeans means = models.means();
    return policies.stream()
        .flatMap(alpha -> means.under(alpha, slopes, settings.estimator, sandwich).stream())
        .toList();
  }

  private List<double[]> replicates() {
    AtomicInteger done = new AtomicInteger();
    IntFunction<Optional<double[]>> task =
        index -> {
          Optional<double[]> replicate = replicate(Rng.stream(settings.seed, index));
          Reports.advance(
              settings.progress, "bootstrap", done.incrementAndGet(), settings.resamples);
          return replicate;
        };
    return Parallel.map(settings.resamples, settings.threads, task).stream()
        .flatMap(Optional::stream)
        .toList();
  }

  private Optional<double[]> replicate(Rng rng) {
    int clusters = table.units.clusters();
    Units resample = table.units.select(rng.ints(clusters, 0, clusters).toArray());
    // Moving the prior's centre carries its uncertainty into the spread, as the sandwich does.
    double[] centre = Matrices.scaled(rng.normals(tilts.length, 1), Tilt.PRIOR_SD).data;
    try {
      WorkingModels models = fit(resample, centre);
      return models.converged()
          ? Optional.of(
              means(models, false).stream().mapToDouble(mean -> mean.estimate().value()).toArray())
          : Optional.empty();
    } catch (BadInputException unfittable) {
      return Optional.empty();
    }
  }

  /** Puts the replicates' scaled deviations in the place of each mean's influence. */
  private static List<Mean> withSpread(List<Mean> means, List<double[]> replicates) {
    List<Mean> spread = new ArrayList<>();
    for (Mean mean : means) {
      int index = spread.size();
      double[] values = replicates.stream().mapToDouble(all -> all[index]).toArray();
      double centre = Arrays.stream(values).average().orElseThrow();
      Arrays.setAll(values, b -> (values[b] - centre) / Math.sqrt(values.length - 1));
      spread.add(
          new Mean(new Linearised(mean.estimate().value(), values), mean.effectiveClusters()));
    }
    return spread;
  }

  private static List<Double> defaultPolicies(Units units) {
    double[] shares = IntStream.range(0, units.clusters()).mapToDouble(units::share).toArray();
    double mean = StatUtils.mean(shares);
    double step = Math.min(WIDEST_STEP, QUARTILE * Math.sqrt(StatUtils.variance(shares)));
    double room = Math.min(mean, 1 - mean) / 2;
    long percent = Math.max(1, Math.round(100 * Math.min(step, room)));
    return LongStream.of(-percent, 0, percent)
        .map(offset -> Math.max(1, Math.min(99, Math.round(100 * mean) + offset)))
        .distinct()
        .mapToObj(whole -> whole / 100.0)
        .toList();
  }
}
