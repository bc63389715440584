package org.rankwise.variational.meanfield;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.OriginalUnits;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;

/**
 * Antithetic draws from the variational distribution q, in fours that take each factor's deviation
 * with both signs. The mean is linear in each factor, so the draws' average is exactly that of q.
 */
final class ApproximateDraws {
  /** The values kept: 128 MB. */
  private static final long BUDGET = 16_000_000;

  private static final int MOST_FOURS = 250;
  private static final int FEWEST_FOURS = 4;

  private ApproximateDraws() {}

  /** One factor's mean and one drawn deviation from it. */
  private record Spread(DMatrixRMaj mean, DMatrixRMaj deviation) {
    static Spread of(List<Factor> margins, int size, Rng rng) {
      Spread spread =
          new Spread(new DMatrixRMaj(size, margins.size()), new DMatrixRMaj(size, margins.size()));
      for (int k = 0; k < margins.size(); k++) {
        Matrices.setColumn(spread.mean, k, margins.get(k).parameters());
        Matrices.setColumn(spread.deviation, k, margins.get(k).deviation(rng));
      }
      return spread;
    }

    DMatrixRMaj at(double sign) {
      return CommonOps_DDRM.add(mean, sign, deviation, null);
    }
  }

  static List<Draw> of(Problem problem, List<TermComponents> terms, double[] variances, Rng rng) {
    List<Draw> draws = new ArrayList<>();
    do {
      List<List<Factors>> byTerm =
          terms.stream().map(term -> four(term, problem.cells().columns(), rng)).toList();
      for (int s = 0; s < 4; s++) {
        int signs = s;
        draws.add(
            OriginalUnits.convert(
                problem, byTerm.stream().map(four -> four.get(signs)).toList(), variances));
      }
    } while (draws.size() < 4 * FEWEST_FOURS
        || (draws.size() < 4 * MOST_FOURS && draws.size() * draws.get(0).size() < BUDGET));
    // Shuffled, so that thinning them evenly cannot pick one pair of signs throughout.
    return Arrays.stream(rng.permutation(draws.size())).mapToObj(draws::get).toList();
  }

  private static List<Factors> four(TermComponents term, int columns, Rng rng) {
    Spread right = Spread.of(term.components.stream().map(Component::right).toList(), columns, rng);
    boolean hasLeft = term.isFactored() || term.working.design().isIdentity();
    Spread left =
        hasLeft
            ? Spread.of(
                term.components.stream().map(Component::left).toList(),
                term.working.design().width(),
                rng)
            : null;
    return IntStream.range(0, 4)
        .mapToObj(
            signs ->
                new Factors(
                    left == null ? null : left.at(signs < 2 ? 1 : -1),
                    right.at(signs % 2 == 0 ? 1 : -1)))
        .toList();
  }
}
