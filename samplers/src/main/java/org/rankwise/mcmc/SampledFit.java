package org.rankwise.mcmc;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Outcome;
import org.rankwise.model.Model;

/** A fit together with the run that made it. */
final class SampledFit extends DrawFit implements Posterior {
  private final Samples samples;

  SampledFit(
      Model model,
      Outcome outcome,
      List<Draw> lightDraws,
      List<Draw> fullDraws,
      @Nullable DMatrixRMaj runningMean,
      Samples samples) {
    super(model, outcome, lightDraws, fullDraws, runningMean);
    this.samples = samples;
  }

  @Override
  public Samples samples() {
    return samples;
  }
}
