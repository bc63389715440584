package org.rankwise.panel.counterfactual;

import java.util.Arrays;
import java.util.BitSet;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.debiased.Debiased;
import org.rankwise.debiased.DebiasedEffects;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;
import org.rankwise.mode.PosteriorMode;

/**
 * Effects of a treatment that is given at random over time, as the difference of two debiased
 * completions: one of the treated cells and one of the untreated.
 */
public final class TwoArms implements Counterfactual {
  private final Observations data;
  private final DebiasedEffects effects;
  private final Estimates untreated;
  private final DMatrixRMaj mean;
  private final MethodFindings findings = new MethodFindings(null);

  /** Fits both arms, and refuses an adoption design. */
  public TwoArms(Observations data, EstimatorOptions options) {
    this.data = data;
    Debiased estimator =
        Debiased.estimator()
            .seed(options.seed)
            .solver(PosteriorMode.solver().progress(options.progress));
    estimator = options.rank.isPresent() ? estimator.rank(options.rank.getAsInt()) : estimator;
    estimator =
        options.lambda.isPresent() ? estimator.lambda(options.lambda.getAsDouble()) : estimator;
    effects =
        estimator.effects(
            data.table(data.outcome(), data.observed()),
            data.table(data.indicator(data.treated()), data.observed()));
    untreated = effects.untreated().imputed();
    mean = untreated.mean();
    findings.converged = effects.converged();
    findings.warnings.addAll(effects.warnings());
    effects
        .untreated()
        .tuning()
        .forEach((name, value) -> findings.tuning.put("untreated_" + name, value));
    effects
        .treated()
        .tuning()
        .forEach((name, value) -> findings.tuning.put("treated_" + name, value));
    findings.rank = effects.untreated().tuning().getOrDefault("rank", 0.0).intValue();
    findings.cellEffects = effects.cells();
  }

  @Override
  public Observations data() {
    return data;
  }

  @Override
  public double estimate(int[] cells) {
    return Observations.mean(mean, cells);
  }

  @Override
  public Summary untreated(int[] cells, double level) {
    return cells.length == 1
        ? untreated.summary(cells[0] / data.periods(), cells[0] % data.periods(), level)
        : Intervals.none(estimate(cells));
  }

  /**
   * Over treated cells this is the difference of the two fits, which is free of the cells' noise.
   */
  @Override
  public Summary effect(int[] cells, double level) {
    if (!data.treated().get(cells[0])) {
      return Counterfactual.super.effect(cells, level);
    }
    BitSet chosen = new BitSet();
    Arrays.stream(cells).forEach(chosen::set);
    return effects.average((i, t) -> chosen.get(data.cell(i, t)), level);
  }

  @Override
  public Summary att(double level) {
    return effect(data.targets().stream().toArray(), level);
  }

  @Override
  public MethodFindings findings() {
    return findings;
  }
}
