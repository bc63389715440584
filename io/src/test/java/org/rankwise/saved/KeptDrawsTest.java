package org.rankwise.saved;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Outcome;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.model.Models;

class KeptDrawsTest {
  @Test
  void aFileWithMoreDrawsThanItsDataGetRoomForIsSavedAgainWhole(@TempDir Path folder)
      throws IOException {
    Rng rng = Rng.stream(3);
    Model model = Models.ratings(Table.of(rng.normals(100, 5)));
    List<Draw> draws = RandomFits.draws(model, 2000, rng);
    DrawFit fit = new DrawFit(model, new Outcome("gibbs", true, 1, List.of()), draws, draws);
    assertThat(KeptDraws.of(fit).full()).hasSizeLessThan(draws.size());
    Path file = folder.resolve("fit.rankwise");
    try (OutputStream out = Files.newOutputStream(file)) {
      FitFormat.write(
          new FitFormat.Content(fit, null, List.of(), false),
          new KeptDraws(fit, draws, List.of(), false),
          out);
    }
    SavedFit.open(file).save(file);
    assertThat(DrawFit.of(SavedFit.open(file).fit()).fullDraws().size()).isEqualTo(draws.size());
  }
}
