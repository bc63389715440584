package org.rankwise.panel;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.check.Checks;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Summary;
import org.rankwise.mcmc.Samples;
import org.rankwise.mode.Listing;
import org.rankwise.panel.counterfactual.Counterfactual;
import org.rankwise.panel.counterfactual.EstimatorOptions;
import org.rankwise.panel.counterfactual.Intervals;
import org.rankwise.panel.counterfactual.Observations;

/**
 * A panel's estimated effects, in the outcome's units. A cell's effect is its outcome less the
 * outcome that it would have had untreated, and every average weights cells equally. Immutable.
 */
public final class PanelFit {
  private final String method;
  private final StudyDesign design;
  private final Observations data;
  private final Counterfactual fit;
  private final EstimatorOptions options;
  private final double seconds;

  /**
   * The mean effect over a group of cells. It is NaN where it is not identified.
   *
   * <p>Not for users to construct: a later release may add components.
   *
   * @param label the unit, the period or the event time
   * @param time the unit's adoption, the period's time or the event time
   * @param cells how many outcomes are averaged: for a period or an event time, one for each unit
   * @param observed their mean
   */
  public record Effect(String label, double time, int cells, double observed, Summary effect) {}

  /**
   * One outcome of a treated unit beside its counterfactual. Where the unit was untreated, that is
   * the method's fit or, for the Bayesian model, its forecast from the unit's earlier periods.
   *
   * <p>Not for users to construct: a later release may add components.
   *
   * @param eventTime since treatment began; negative before, and NaN after it has switched off
   * @param untreated with a predictive interval; NaN where it is not identified
   */
  public record Cell(
      String unit,
      String period,
      double time,
      double eventTime,
      boolean treated,
      double observed,
      Summary untreated) {}

  /** An outcome of a treated unit, by the panel's numbers; its cell is -1 if it was not fitted. */
  private record Place(int unit, int period, int cell, double eventTime, boolean treated) {}

  PanelFit(
      String method,
      StudyDesign design,
      Counterfactual fit,
      EstimatorOptions options,
      double seconds) {
    this.method = method;
    this.design = design;
    this.fit = fit;
    this.options = options;
    this.seconds = seconds;
    data = design.data;
  }

  /** Returns the average effect on the treated, with an interval of probability {@code level}. */
  public Summary att(double level) {
    return fit.att(level);
  }

  /** Returns the effect on each unit that {@link #att} averages over. */
  public List<Effect> byUnit(double level) {
    return grouped(place -> place.treated && place.cell >= 0, Place::unit).values().stream()
        .map(
            group -> {
              int unit = group.get(0).unit;
              return effect(
                  outcomes().rowNames().get(unit),
                  design.panel.times[design.adoption(unit)],
                  group,
                  level);
            })
        .toList();
  }

  /** Returns the effect in each period that has a treated outcome. */
  public List<Effect> byPeriod(double level) {
    return grouped(Place::treated, Place::period).values().stream()
        .map(
            group -> {
              int period = group.get(0).period;
              return effect(
                  outcomes().columnNames().get(period), design.panel.times[period], group, level);
            })
        .toList();
  }

  /** Returns the effect at each time since adoption. Before it, these are errors of the fit. */
  public List<Effect> byEventTime(double level) {
    Predicate<Place> counts = place -> !Double.isNaN(place.eventTime) && isIdentified(place);
    return grouped(counts, Place::eventTime).entrySet().stream()
        .map(
            group ->
                effect(
                    BigDecimal.valueOf(group.getKey()).stripTrailingZeros().toPlainString(),
                    group.getKey(),
                    group.getValue(),
                    level))
        .toList();
  }

  /**
   * Returns every outcome of the treated units with its counterfactual, by unit and then period.
   */
  public List<Cell> paths(double level) {
    return places().stream()
        .map(
            place ->
                new Cell(
                    outcomes().rowNames().get(place.unit),
                    outcomes().columnNames().get(place.period),
                    design.panel.times[place.period],
                    place.eventTime,
                    place.treated,
                    outcomes().get(place.unit, place.period),
                    place.cell < 0
                        ? Intervals.none(Double.NaN)
                        : fit.untreated(new int[] {place.cell}, level)))
        .toList();
  }

  /**
   * Returns joint draws of the untreated outcomes, if the method sampled: a row for each draw, and
   * a column for each cell of {@link #paths} whose estimate is not NaN, in that order.
   */
  public Optional<DMatrixRMaj> untreatedDraws() {
    return fit.draws(places().stream().filter(this::isIdentified).mapToInt(Place::cell).toArray());
  }

  /** Returns the slope of each covariate that the unit and period effects do not absorb. */
  public Map<String, Summary> slopes(double level) {
    Map<String, Summary> slopes = new LinkedHashMap<>();
    design.covariateNames.forEach(name -> slopes.put(name, fit.slope(slopes.size(), level)));
    return Collections.unmodifiableMap(slopes);
  }

  /**
   * Runs the placebo in time and up to {@code count} in space. Each is a refit; that of the
   * Bayesian model is one chain of 300 draws. The method "debiased" refuses.
   */
  public Placebos placebos(int count, double level) {
    return new PlaceboRuns(design, fit, options, Checks.fraction("The level", level))
        .run(Checks.atLeast("The number of placebos", 1, count));
  }

  /** Returns the method's name, such as "gibbs". */
  public String method() {
    return method;
  }

  /** Tells whether the method met its stopping rule. */
  public boolean converged() {
    return fit.findings().converged;
  }

  /** Returns the running time, warm-up included. */
  public double seconds() {
    return seconds;
  }

  /** Returns what the user should know about the design or the run. */
  public List<String> warnings() {
    return Stream.concat(design.warnings.stream(), fit.findings().warnings.stream()).toList();
  }

  /** Returns the number of factors: in the Bayesian model, those that stand above the noise. */
  public int rank() {
    return fit.findings().rank;
  }

  /** Returns what the method was given or chose, such as "lambda". */
  public Map<String, Double> tuning() {
    return Collections.unmodifiableMap(fit.findings().tuning);
  }

  /** Returns the method's further findings: "penalty-path", "donor-weights" or "covariates". */
  public Map<String, Listing> tables() {
    return Collections.unmodifiableMap(fit.findings().tables);
  }

  /** Returns the monitored draws, if the method sampled. */
  public Optional<Samples> samples() {
    return Optional.ofNullable(fit.findings().samples);
  }

  /** Returns all units' untreated outcomes, for a completion without slopes. */
  public Optional<Fit> completion() {
    return Optional.ofNullable(fit.findings().completion);
  }

  /** Returns the effect in every cell, treated or not, if the method is "debiased". */
  public Optional<Estimates> cellEffects() {
    return Optional.ofNullable(fit.findings().cellEffects);
  }

  private boolean isIdentified(Place place) {
    return place.cell >= 0 && !Double.isNaN(fit.estimate(new int[] {place.cell}));
  }

  private Table outcomes() {
    return design.panel.outcomes;
  }

  private Effect effect(String label, double time, List<Place> group, double level) {
    int[] cells = group.stream().mapToInt(Place::cell).toArray();
    double observed =
        group.stream()
            .mapToDouble(place -> outcomes().get(place.unit, place.period))
            .average()
            .orElseThrow();
    return new Effect(
        label,
        time,
        cells.length,
        observed,
        cells[0] < 0 ? Intervals.none(Double.NaN) : fit.effect(cells, level));
  }

  private <K extends Comparable<K>> Map<K, List<Place>> grouped(
      Predicate<Place> counts, Function<Place, K> key) {
    return places().stream()
        .filter(counts)
        .collect(Collectors.groupingBy(key, TreeMap::new, Collectors.toList()));
  }

  private List<Place> places() {
    List<Place> places = new ArrayList<>();
    for (int i = 0; i < data.units(); i++) {
      int unit = design.units[i];
      if (design.adoption(unit) < 0) {
        continue;
      }
      double[] eventTimes = design.eventTimes(unit);
      // A unit that is treated only in unidentified periods was fitted as a control.
      boolean forecast = data.adoption(i) >= 0;
      for (int period = 0; period < eventTimes.length; period++) {
        int t = Arrays.binarySearch(design.periods, period);
        boolean treated = design.has(unit, period, 1);
        if (treated || (forecast && design.has(unit, period, 0))) {
          places.add(
              new Place(unit, period, t < 0 ? -1 : data.cell(i, t), eventTimes[period], treated));
        }
      }
    }
    return places;
  }
}
