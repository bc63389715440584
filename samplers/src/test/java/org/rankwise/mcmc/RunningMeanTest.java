package org.rankwise.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.MeanSurface;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

class RunningMeanTest {
  private static final int ROWS = 4100;

  @TempDir Path folder;

  @Test
  void aTallTableIsAveragedWhileSamplingAndResumes() {
    Rng rng = Rng.stream(1);
    Model model =
        Model.of(Table.of(rng.normals(ROWS, 4)))
            .plus(Terms.intercept())
            .plus(Terms.regression("B", Table.of(rng.normals(ROWS, 3)), Priors.factors(2)))
            .plus(Terms.lowRank("L", Priors.factors(4)))
            .plus(Terms.offset(Table.of(rng.normals(ROWS, 4))));
    Mcmc sampler = Mcmc.gibbs().chains(2).warmup(2).draws(6).seed(1);
    Checkpoints kept = Checkpoints.in(folder.resolve("run")).kept();
    DrawFit fit = DrawFit.of(sampler.checkpoints(kept).fit(model));

    DMatrixRMaj mean = fit.runningMean().orElseThrow();
    MeanSurface surface = MeanSurface.of(model);
    assertThat(fit.fullDraws()).hasSize(12);
    for (int i = 0; i < ROWS; i += 99) {
      int row = i;
      double sum =
          fit.fullDraws().stream().mapToDouble(draw -> surface.at(draw, row, row % 4)).sum();
      assertThat(mean.get(i, i % 4)).isCloseTo(sum / 12, within(1e-12));
    }

    assertThat(kept.folder()).isNotEmptyDirectory();
    DrawFit resumed = DrawFit.of(sampler.checkpoints(kept.resuming()).fit(model));
    assertThat(resumed.runningMean().orElseThrow().data).isEqualTo(mean.data);
  }
}
