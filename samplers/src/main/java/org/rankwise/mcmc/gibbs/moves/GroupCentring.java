package org.rankwise.mcmc.gibbs.moves;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.NewtonStep;
import org.rankwise.mcmc.gibbs.state.EffectState;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/**
 * Hierarchical centring for a move of coefficients b with the features F (Gelfand, Sahu and Carlin
 * 1995). As b moves by d, a term's group effects move by -T d, where T holds the groups' shrunken
 * means of F. The cells then see F less those means, and the effects' prior sees the rest. T would
 * integrate the effects out of a balanced Gaussian table, and any T that is free of what moves is
 * valid.
 */
final class GroupCentring {
  private final EffectState effects;
  private final double[] precisions;

  /** What turns a group's sum into its shrunken mean. */
  private final double[] shrinkage;

  private GroupCentring(GibbsState state, EffectState effects) {
    this.effects = effects;
    precisions = effects.precisions();
    Cells cells = state.problem.cells();
    double[] information =
        state.problem.links().information(cells, new double[0], state.variances());
    double ratio =
        IntStream.range(0, precisions.length)
            .mapToDouble(j -> information[j] / precisions[j])
            .average()
            .orElseThrow();
    DesignMatrix groups = effects.term.design();
    double[] rows = new double[groups.width()];
    double[] dataPrecision = new double[groups.width()];
    for (int i = 0; i < cells.rows(); i++) {
      rows[groups.level(i)]++;
      dataPrecision[groups.level(i)] += ratio * cells.byRow().size(i) / cells.columns();
    }
    shrinkage =
        IntStream.range(0, rows.length)
            .mapToDouble(g -> dataPrecision[g] / (1 + dataPrecision[g]) / rows[g])
            .toArray();
  }

  /** Returns the terms that can move along. */
  static List<EffectState> candidates(GibbsState state) {
    return state.effectTerms().stream().filter(EffectState::isByGroupAndResponse).toList();
  }

  /** Takes one of them at random. */
  static GroupCentring pick(GibbsState state, Rng rng) {
    List<EffectState> candidates = candidates(state);
    return new GroupCentring(state, candidates.get(rng.nextInt(candidates.size())));
  }

  /** Returns the centring of some features. */
  Centred of(DMatrixRMaj features) {
    DMatrixRMaj means =
        Matrices.scaleRows(effects.term.design().transposeTimes(features), shrinkage);
    DMatrixRMaj within = features.copy();
    CommonOps_DDRM.subtractEquals(within, effects.term.design().times(means));
    return new Centred(means, within, Dense.gram(means));
  }

  /** Features less their groups' shrunken means. */
  final class Centred {
    final DMatrixRMaj within;
    private final DMatrixRMaj means;
    private final DMatrixRMaj gram;

    private Centred(DMatrixRMaj means, DMatrixRMaj within, DMatrixRMaj gram) {
      this.means = means;
      this.within = within;
      this.gram = gram;
    }

    /**
     * Adds the effects' prior to the target of one response's coefficients, which are now at {@code
     * start}.
     */
    NewtonStep.Target ofResponse(NewtonStep.Target cells, double[] start, int response) {
      DMatrixRMaj own = Matrices.rows(effects.transposed, response, response + 1);
      return tethered(
          cells,
          start.clone(),
          Matrices.scaled(Dense.times(own, means), precisions[response]).data,
          precisions[response]);
    }

    /** The same for coefficients whose change reaches each response times its loading. */
    NewtonStep.Target ofFactor(NewtonStep.Target cells, double[] start, DMatrixRMaj loadings) {
      DMatrixRMaj weighted = Matrices.scaleRows(loadings, precisions);
      return tethered(
          cells,
          start.clone(),
          Dense.times(Dense.inner(weighted, effects.transposed), means).data,
          Matrices.dot(weighted, loadings));
    }

    /**
     * Moves the effects of the responses from {@code first} on, given a row of changes for each.
     */
    void follow(DMatrixRMaj changes, int first) {
      double[] moves = Dense.outer(changes, means).data;
      for (int at = 0; at < moves.length; at++) {
        effects.transposed.data[first * means.numRows + at] -= moves[at];
      }
    }

    /** Adds slope'd - weight d'T'T d / 2. */
    private NewtonStep.Target tethered(
        NewtonStep.Target cells, double[] start, double[] slope, double weight) {
      return (coefficients, gradient, curvature) -> {
        double value = cells.expand(coefficients, gradient, curvature);
        int width = start.length;
        for (int a = 0; a < width; a++) {
          double pull = 0;
          for (int b = 0; b < width; b++) {
            pull += weight * gram.data[a * width + b] * (coefficients[b] - start[b]);
            curvature[a * width + b] += b <= a ? weight * gram.data[a * width + b] : 0;
          }
          value += (coefficients[a] - start[a]) * (slope[a] - 0.5 * pull);
          gradient[a] += slope[a] - pull;
        }
        return value;
      };
    }
  }
}
