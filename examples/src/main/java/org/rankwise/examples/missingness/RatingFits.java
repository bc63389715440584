package org.rankwise.examples.missingness;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Fits;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.missingness.OneBitCompletion;
import org.rankwise.missingness.Propensities;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

/**
 * Posterior mean ratings under several treatments of the missingness, each from one short chain.
 */
final class RatingFits {
  private RatingFits() {}

  static DMatrixRMaj plain(Table y, long seed) {
    return mean(Models.ratings(y), seed);
  }

  static DMatrixRMaj weighted(Table y, Propensities propensities, long seed) {
    return mean(Models.ratings(y).weights(propensities.weights()), seed);
  }

  static DMatrixRMaj estimated(Table y, long seed) {
    return weighted(y, OneBitCompletion.withOffset().seed(seed).fit(y), seed);
  }

  /**
   * Puts the mask beside the ratings as Bernoulli columns. Both halves have levels of their own,
   * and load on the same row factors.
   */
  static DMatrixRMaj sharedMask(Table y, long seed) {
    int columns = y.columns();
    double level = RatingSample.observedMean(y);
    DMatrixRMaj joined = new DMatrixRMaj(y.rows(), 2 * columns);
    for (int i = 0; i < y.rows(); i++) {
      for (int j = 0; j < columns; j++) {
        joined.set(i, j, y.get(i, j) - level);
        joined.set(i, columns + j, Double.isNaN(y.get(i, j)) ? 0 : 1);
      }
    }
    List<String> ratings = List.of("ratings");
    List<String> mask = List.of("mask");
    Model model =
        Model.of(
                Table.of(joined)
                    .withSets(
                        y.rowSets(), Partition.of(List.of("ratings", "mask"), columns, columns)))
            .scaling(Scaling.NONE)
            .likelihood(
                Likelihoods.byColumn(
                    IntStream.range(0, 2 * columns)
                        .mapToObj(
                            j ->
                                j < columns
                                    ? Likelihoods.gaussian(Noise.shared())
                                    : Likelihoods.bernoulli())
                        .toList()))
            .plus(Terms.intercept(Priors.normal()).on(List.of(), ratings))
            .plus(Terms.rowEffects().on(List.of(), ratings))
            .plus(Terms.intercept().named("popularity").on(List.of(), mask))
            .plus(Terms.rowEffects().named("activity").on(List.of(), mask))
            .plus(Terms.lowRank("shared", Priors.factors(8)));
    DMatrixRMaj predicted = CommonOps_DDRM.extract(mean(model, seed), 0, y.rows(), 0, columns);
    CommonOps_DDRM.add(predicted, level);
    return predicted;
  }

  private static DMatrixRMaj mean(Model model, long seed) {
    return Fits.oneChain(Mcmc.gibbs().warmup(150).draws(300), model, seed).fitted().mean();
  }
}
