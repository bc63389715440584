package org.rankwise.mode;

import java.util.List;
import java.util.Map;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Outcome;
import org.rankwise.mode.descent.Descent;
import org.rankwise.model.Model;

/** A posterior mode, together with the descent that found it. */
final class ModeFit extends DrawFit implements Estimate {
  private final Descent.Result result;

  ModeFit(Model model, Outcome outcome, Draw mode, Descent.Result result) {
    super(model, outcome, List.of(mode), List.of(mode));
    this.result = result;
  }

  @Override
  public double objective() {
    return result.objective();
  }

  @Override
  public int iterations() {
    return result.iterations();
  }

  @Override
  public double stationarity() {
    return result.stationarity();
  }

  @Override
  public Map<String, Double> tuning() {
    return Map.of();
  }
}
