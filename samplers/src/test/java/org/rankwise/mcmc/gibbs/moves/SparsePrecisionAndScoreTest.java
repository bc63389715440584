package org.rankwise.mcmc.gibbs.moves;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.mcmc.gibbs.conditionals.PrecisionAndScore;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.model.Model;
import org.rankwise.model.Models;

class SparsePrecisionAndScoreTest {
  @Test
  void bandsGiveTheSameSumsAsWholeLines() {
    Rng rng = Rng.stream(1);
    TableBuilder cells = Table.builder();
    for (int i = 0; i < 60_000; i++) {
      // The last column has no cell in the later bands.
      cells.add(i, rng.nextInt(i < 500 ? 40 : 39), rng.normal());
    }
    Model model =
        Models.ratings(cells.names(numbered(60_000), numbered(40)).build())
            .likelihood(Likelihoods.studentT());
    GibbsState state = new GibbsState(Problem.of(model), new int[] {0, 0, 20}, rng);
    new NoiseBlock(Optional.empty()).update(state, rng);
    MarginSet set =
        new MarginSet(state, Margin.COLUMNS, 0, List.of(state.terms.get(0), state.terms.get(2)));
    SparsePrecisionAndScore whole = new SparsePrecisionAndScore(set, set.coefficients(set.free));
    int[] run = IntStream.range(30, 40).toArray();
    PrecisionAndScore banded = whole.on(run);
    assertThat(banded).isNotSameAs(whole);
    for (int line : run) {
      double[][] curvatures = new double[2][21 * 21];
      double[][] gradients = new double[2][21];
      whole.read(line, curvatures[0], gradients[0]);
      banded.read(line, curvatures[1], gradients[1]);
      assertThat(curvatures[0][0]).isPositive();
      assertThat(curvatures[1]).containsExactly(curvatures[0], within(1e-8));
      assertThat(gradients[1]).containsExactly(gradients[0], within(1e-8));
    }
  }

  private static List<String> numbered(int count) {
    return IntStream.range(0, count).mapToObj(Integer::toString).toList();
  }
}
