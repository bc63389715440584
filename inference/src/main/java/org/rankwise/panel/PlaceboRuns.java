package org.rankwise.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.rankwise.core.draws.Reports;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.Summary;
import org.rankwise.panel.Placebos.Placebo;
import org.rankwise.panel.counterfactual.Counterfactual;
import org.rankwise.panel.counterfactual.EstimatorOptions;
import org.rankwise.panel.counterfactual.MethodFindings;
import org.rankwise.panel.counterfactual.Observations;

/** Makes and fits the placebo panels. */
final class PlaceboRuns {
  /** Placebo intervals may cover zero this much less often than they claim, without a warning. */
  private static final double SHORTFALL = 0.15;

  private static final int TELLING_COUNT = 10;

  private final StudyDesign design;
  private final Observations data;
  private final Counterfactual fit;
  private final MethodFindings.Refit refit;
  private final EstimatorOptions options;
  private final double level;
  private final List<String> warnings = new ArrayList<>();

  PlaceboRuns(StudyDesign design, Counterfactual fit, EstimatorOptions options, double level) {
    this.design = design;
    this.fit = fit;
    this.options = options;
    if (fit.findings().refit == null) {
      throw new BadInputException(
          "This method has no placebos, since it needs treated cells in every unit and period.");
    }
    refit = fit.findings().refit;
    this.level = level;
    data = design.data;
  }

  Placebos run(int count) {
    List<Placebo> inSpace = inSpace(count);
    double size = Math.abs(fit.attEstimate());
    long beyond =
        inSpace.stream().filter(placebo -> Math.abs(placebo.effect().estimate()) >= size).count();
    List<Summary> intervals =
        inSpace.stream()
            .map(Placebo::effect)
            .filter(effect -> !Double.isNaN(effect.lower()))
            .toList();
    long covering = intervals.stream().filter(effect -> effect.covers(0)).count();
    if (intervals.size() >= TELLING_COUNT && covering < (level - SHORTFALL) * intervals.size()) {
      warnings.add(
          "Only %d of %d placebo intervals cover zero, so this method's intervals are too narrow for this panel."
              .formatted(covering, intervals.size()));
    }
    Optional<Placebo> inTime = inTime();
    inTime
        .filter(placebo -> placebo.effect().lower() > 0 || placebo.effect().upper() < 0)
        .ifPresent(
            placebo ->
                warnings.add(
                    "With adoption brought forward by "
                        + placebo.periodsEarly()
                        + " periods the interval excludes zero: the treated units were already"
                        + " moving away from their counterfactual, or the intervals are too narrow."));
    return new Placebos(
        inSpace,
        inSpace.isEmpty() ? Double.NaN : (1.0 + beyond) / (1 + inSpace.size()),
        inTime,
        warnings);
  }

  private List<Placebo> inSpace(int wanted) {
    int[] treated = data.treatedUnits();
    int[] pool =
        Arrays.stream(data.neverTreated())
            .filter(i -> design.adoption(design.units[i]) < 0)
            .toArray();
    if (pool.length < 2) {
      warnings.add("There are no placebos in space, which need two never-treated units.");
      return List.of();
    }
    int size = Math.min(treated.length, pool.length / 2);
    if (size < treated.length) {
      warnings.add(
          "Each placebo in space treats %d of the %d never-treated units, in place of %d, so placebos vary more than the estimate does."
              .formatted(size, pool.length, treated.length));
    }
    int count = size == 1 ? Math.min(wanted, pool.length) : wanted;
    int[] order = Rng.stream(options.seed, -1).permutation(pool.length);
    AtomicInteger done = new AtomicInteger();
    List<Optional<Placebo>> runs =
        Parallel.map(
            count,
            options.threads,
            n -> {
              Rng rng = Rng.stream(options.seed, -1, n);
              int[] chosen = size == 1 ? new int[] {order[n]} : rng.permutation(pool.length);
              int[] models = rng.permutation(treated.length);
              BitSet cells = new BitSet();
              for (int k = 0; k < size; k++) {
                for (int t = 0; t < data.periods(); t++) {
                  cells.set(
                      data.cell(pool[chosen[k]], t),
                      data.treated().get(data.cell(treated[models[k]], t)));
                }
              }
              Optional<Placebo> placebo = refit(cells, 0, rng.nextLong());
              Reports.advance(options.progress, "placebos", done.incrementAndGet(), count);
              return placebo;
            });
    List<Placebo> found = runs.stream().flatMap(Optional::stream).toList();
    if (found.size() < count) {
      warnings.add(
          "%d of %d placebos in space left no effect identified and were passed over."
              .formatted(count - found.size(), count));
    }
    return found;
  }

  /** Goes back as far as treatment lasts, but by no more than a third of the median history. */
  private Optional<Placebo> inTime() {
    int[] treated = data.treatedUnits();
    int[] adoptions = Arrays.stream(treated).map(data::adoption).sorted().toArray();
    int median = adoptions[adoptions.length / 2];
    int early = Math.min(median / 3, data.periods() - median);
    BitSet cells = new BitSet();
    for (int unit : treated) {
      int adoption = data.adoption(unit);
      if (adoption > early) {
        cells.set(data.cell(unit, adoption - early), data.cell(unit, adoption));
      }
    }
    Optional<Placebo> placebo = refit(cells, early, Rng.stream(options.seed, -3).nextLong());
    if (placebo.isEmpty()) {
      warnings.add(
          "There is no placebo in time: with adoption brought forward, too little history is left to identify an effect.");
    }
    return placebo;
  }

  private Optional<Placebo> refit(BitSet cells, int early, long seed) {
    TableBuilder outcomes = design.panel.outcomes.blank();
    TableBuilder treated = design.panel.outcomes.blank();
    data.controls().stream()
        .forEach(
            cell -> {
              int unit = design.units[cell / data.periods()];
              int period = design.periods[cell % data.periods()];
              outcomes.add(unit, period, data.outcome().data[cell]);
              treated.add(unit, period, cells.get(cell) ? 1 : 0);
            });
    try {
      Observations placebo =
          new StudyDesign(design.panel.reassigned(outcomes.build(), treated.build())).data;
      List<String> units =
          Arrays.stream(placebo.treatedUnits()).mapToObj(placebo.unitNames()::get).toList();
      return Optional.of(new Placebo(units, early, refit.fit(placebo, seed).att(level)));
    } catch (BadInputException unidentified) {
      return Optional.empty();
    }
  }
}
