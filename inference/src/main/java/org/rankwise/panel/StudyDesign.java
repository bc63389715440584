package org.rankwise.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.check.Advice;
import org.rankwise.core.check.Wording;
import org.rankwise.data.BadInputException;
import org.rankwise.panel.counterfactual.CovariateCheck;
import org.rankwise.panel.counterfactual.Observations;

/** The part of a panel on which effects are identified, and why the rest was left out. */
final class StudyDesign {
  /** Fewer untreated outcomes than this earn a treated unit a warning. */
  private static final int SHORT_HISTORY = 3;

  final Panel panel;
  final Calendar calendar;
  final Observations data;

  /** The panel's units and periods that {@link #data} has, in order. */
  final int[] units;

  final int[] periods;
  final List<String> covariateNames = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();

  private final DMatrixRMaj outcome;
  private final DMatrixRMaj treatment;

  /** Checks a panel, and refuses it if no effect can be estimated. */
  StudyDesign(Panel panel) {
    this.panel = panel;
    outcome = panel.outcomes.toMatrix();
    treatment = panel.treated.toMatrix();
    if (IntStream.range(0, outcome.numRows).noneMatch(i -> count(i, 1) > 0)) {
      throw new BadInputException(
          "No treated cell has an outcome. Mark with 1 each unit and period that is under treatment.");
    }
    units = usableUnits();
    periods = identifiedPeriods();
    BitSet treated = new BitSet();
    DMatrixRMaj flags = cut(treatment);
    IntStream.range(0, flags.data.length)
        .filter(cell -> flags.data[cell] == 1)
        .forEach(treated::set);
    if (treated.stream()
        .allMatch(
            cell ->
                Double.isNaN(
                    outcome.get(units[cell / periods.length], periods[cell % periods.length])))) {
      throw new BadInputException(
          "No treated outcome has both an untreated history and an untreated unit in its period, so"
              + " no effect is identified. Add earlier periods, or units that are treated later or never.");
    }
    // A treated cell with a history lies in a second period.
    calendar = new Calendar(panel.times);
    List<String> unitNames = names(panel.outcomes.rowNames(), units);
    List<String> periodNames = names(panel.outcomes.columnNames(), periods);
    int[] steps = calendar.steps(periods);
    Observations plain =
        new Observations(unitNames, periodNames, cut(outcome), treated, List.of(), steps);
    requireLinked(plain);
    data =
        new Observations(
            unitNames, periodNames, plain.outcome(), treated, usableCovariates(plain), steps);
    describe();
  }

  /** Tells whether a cell of the panel has an outcome under this treatment, 1 or 0. */
  boolean has(int unit, int period, int status) {
    return treatment.get(unit, period) == status && !Double.isNaN(outcome.get(unit, period));
  }

  /**
   * Returns, for each of the panel's periods, the time since a unit's spell of treatment began:
   * negative before the first spell, and NaN between spells.
   */
  double[] eventTimes(int unit) {
    double[] eventTimes = new double[outcome.numCols];
    int first = adoption(unit);
    int start = first;
    for (int t = 0; t < eventTimes.length; t++) {
      if (t > first && treatment.get(unit, t) == 0) {
        start = -1;
      } else if (start < 0 && treatment.get(unit, t) == 1) {
        start = t;
      }
      eventTimes[t] = start < 0 ? Double.NaN : calendar.between(start, t);
    }
    return eventTimes;
  }

  /** Returns the first of the panel's periods in which one of its units is treated, or -1. */
  int adoption(int unit) {
    return IntStream.range(0, outcome.numCols)
        .filter(t -> treatment.get(unit, t) == 1)
        .findFirst()
        .orElse(-1);
  }

  private long count(int unit, int status) {
    return IntStream.range(0, outcome.numCols).filter(t -> has(unit, t, status)).count();
  }

  private int[] usableUnits() {
    IntPredicate empty = i -> count(i, 0) + count(i, 1) == 0;
    IntPredicate tooShort = i -> count(i, 1) > 0 && count(i, 0) < Math.max(1, panel.minHistory);
    List<String> lacking = unitsWhere(tooShort);
    if (panel.minHistory == 0 && !lacking.isEmpty()) {
      throw new BadInputException(
          "These treated units have no untreated outcome, so their counterfactual is not identified: "
              + Wording.listed(lacking)
              + ". Leave them out with "
              + Advice.MIN_HISTORY
              + " 1.");
    }
    warnOf("These units have no outcome and were left out: %s.", unitsWhere(empty));
    warnOf(
        "These treated units have too few untreated outcomes and were left out, so the effect does not average over them: %s.",
        lacking);
    warnOf(
        "These treated units have fewer than "
            + SHORT_HISTORY
            + " untreated outcomes, so little is known of their counterfactual: %s. To leave them out, give "
            + Advice.MIN_HISTORY
            + " "
            + SHORT_HISTORY
            + ".",
        unitsWhere(tooShort.negate().and(i -> count(i, 1) > 0 && count(i, 0) < SHORT_HISTORY)));
    return IntStream.range(0, outcome.numRows).filter(empty.or(tooShort).negate()).toArray();
  }

  private int[] identifiedPeriods() {
    IntPredicate identified = t -> Arrays.stream(units).anyMatch(i -> has(i, t, 0));
    warnOf(
        "These periods have no untreated outcome, so their counterfactual is not identified and they are left out of every average: %s.",
        names(
            panel.outcomes.columnNames(),
            IntStream.range(0, outcome.numCols).filter(identified.negate()).toArray()));
    return IntStream.range(0, outcome.numCols).filter(identified).toArray();
  }

  /** Unit and period effects are comparable only along chains of untreated cells. */
  private static void requireLinked(Observations plain) {
    BitSet controls = plain.controls();
    BitSet reachedUnits = new BitSet();
    BitSet reachedPeriods = new BitSet();
    reachedUnits.set(0);
    for (int before = 0; before < reachedUnits.cardinality() + reachedPeriods.cardinality(); ) {
      before = reachedUnits.cardinality() + reachedPeriods.cardinality();
      for (int cell = controls.nextSetBit(0); cell >= 0; cell = controls.nextSetBit(cell + 1)) {
        if (reachedUnits.get(cell / plain.periods())
            || reachedPeriods.get(cell % plain.periods())) {
          reachedUnits.set(cell / plain.periods());
          reachedPeriods.set(cell % plain.periods());
        }
      }
    }
    int apart = reachedUnits.nextClearBit(0);
    if (apart < plain.units()) {
      throw new BadInputException(
          "No chain of untreated outcomes in shared periods links unit '%s' with unit '%s', so they cannot be compared. Fit each group of units by itself."
              .formatted(plain.unitNames().get(0), plain.unitNames().get(apart)));
    }
  }

  private List<DMatrixRMaj> usableCovariates(Observations plain) {
    CovariateCheck check = new CovariateCheck(plain);
    List<DMatrixRMaj> usable = new ArrayList<>();
    panel.covariates.forEach(
        (name, table) -> {
          DMatrixRMaj values = cut(table.toMatrix());
          Optional<String> absorber = check.admit(values);
          if (absorber.isPresent()) {
            warnings.add(
                "Among the untreated outcomes the covariate '%s' is absorbed by %s. It was left out and has no coefficient."
                    .formatted(name, absorber.get()));
          } else {
            covariateNames.add(name);
            usable.add(values);
          }
        });
    return usable;
  }

  private void describe() {
    int blank = data.treated().cardinality() - data.targets().cardinality();
    if (blank > 0) {
      warnings.add(
          "Treated cells without an outcome are left out of every average: there are "
              + blank
              + ".");
    }
    if (data.switchesOff()) {
      warnings.add(
          "Treatment switches off in some units. Their later untreated outcomes are taken to be free"
              + " of its effect, and event time starts again with each spell.");
    }
    calendar
        .firstUneven()
        .ifPresent(
            t ->
                warnings.add(
                    "The periods are unevenly spaced, as from %s to %s. Event time follows their labels."
                        .formatted(
                            panel.outcomes.columnNames().get(t - 1),
                            panel.outcomes.columnNames().get(t))));
  }

  private List<String> unitsWhere(IntPredicate holds) {
    return names(
        panel.outcomes.rowNames(), IntStream.range(0, outcome.numRows).filter(holds).toArray());
  }

  private void warnOf(String message, List<String> names) {
    if (!names.isEmpty()) {
      warnings.add(message.replace("%s", Wording.listed(names)));
    }
  }

  private static List<String> names(List<String> all, int[] chosen) {
    return Arrays.stream(chosen).mapToObj(all::get).toList();
  }

  private DMatrixRMaj cut(DMatrixRMaj whole) {
    DMatrixRMaj part = new DMatrixRMaj(units.length, periods.length);
    Arrays.setAll(
        part.data, cell -> whole.get(units[cell / periods.length], periods[cell % periods.length]));
    return part;
  }
}
