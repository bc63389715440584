package org.rankwise.core.draws;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.family.Family;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.model.Model;

/**
 * The terms' posterior means in the room of a few draws, for a table too large to hold each cell's.
 * The mean of low-rank draws has a higher rank, so it is projected on its leading singular vectors,
 * found by randomised subspace iteration (Halko, Martinsson and Tropp 2011).
 */
public final class MeanDraw {
  /** The mean's rank, in multiples of a draw's. */
  private static final int RANKS = 4;

  private MeanDraw() {}

  /** Returns it, if a cell's point prediction is the mean of its terms. */
  public static Optional<Draw> of(Model model, List<Draw> draws) {
    if (model.likelihood() instanceof CellLikelihood
        || !IntStream.range(0, model.responses().columns())
            .allMatch(j -> isMean(model.likelihood().ofColumn(j)))) {
      return Optional.empty();
    }
    List<Factors> means = new ArrayList<>();
    for (int t = 0; t < model.terms().size(); t++) {
      int term = t;
      means.add(mean(draws.stream().map(draw -> draw.terms().get(term)).toList()));
    }
    return Optional.of(new Draw(means, draws.get(0).variances()));
  }

  private static boolean isMean(Likelihood own) {
    return own instanceof Family.Member && own.isLocationScale();
  }

  private static Factors mean(List<Factors> draws) {
    Factors first = draws.get(0);
    if (draws.stream().anyMatch(draw -> draw.left() == null)) {
      DMatrixRMaj mean = first.matrix().createLike();
      draws.forEach(draw -> CommonOps_DDRM.addEquals(mean, 1.0 / draws.size(), draw.matrix()));
      return new Factors(null, Matrices.transpose(mean));
    }
    int rows = first.features(null).numRows;
    int columns = first.right().numRows;
    int widest = draws.stream().mapToInt(draw -> draw.right().numCols).max().orElseThrow();
    int rank = Math.min(Math.min(rows, columns), RANKS * widest);
    if (rank == 0) {
      return first;
    }
    List<Factors> turned =
        draws.stream().map(draw -> new Factors(draw.right(), draw.features(null))).toList();
    DMatrixRMaj basis = Dense.svd(times(draws, Rng.stream(0).normals(columns, rank))).left();
    basis = Dense.svd(times(draws, times(turned, basis))).left();
    return new Factors(basis, times(turned, basis));
  }

  /** Returns the mean of the draws' matrices times x. */
  private static DMatrixRMaj times(List<Factors> draws, DMatrixRMaj x) {
    DMatrixRMaj product = new DMatrixRMaj(draws.get(0).features(null).numRows, x.numCols);
    for (Factors draw : draws) {
      Dense.addTimes(
          1.0 / draws.size(), draw.features(null), Dense.inner(draw.right(), x), product);
    }
    return product;
  }
}
