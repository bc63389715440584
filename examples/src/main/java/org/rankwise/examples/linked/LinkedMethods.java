package org.rankwise.examples.linked;

import java.util.HashMap;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Fits;
import org.rankwise.examples.simulation.Scores;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Modules;
import org.rankwise.model.Term;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.Recipe;
import org.rankwise.study.Study;

/** The estimators that the linked studies compare, and the scores of a decomposition. */
final class LinkedMethods {
  static final String RSE = "rse";

  /** Describes the metrics of {@link #decomposition}. */
  static final String METRICS =
      """
      Metrics:
        rse          squared error of the signal over its square; with holes, on the hidden cells,
                     against the part of the signal that has an observed row and column
        rdse         the modules' summed squared errors over their summed squares
        turned-on    share of the empty modules that are fitted with a rank above zero
        lost         share of the true modules that are fitted as zero
        converged    share of the fits that met their stopping rule
      """;

  /** With most cells hidden, a rank constraint can drift for ever, so comparators stop early. */
  static final PosteriorMode COMPARATOR = PosteriorMode.solver().tolerance(1e-3).maxIterations(300);

  private LinkedMethods() {}

  /** Returns the model of every module, with no mean. */
  static Model linked(Table y) {
    return Models.linked(y, Modules.all(y));
  }

  static Model knownNoise(Model model) {
    return model.likelihood(Likelihoods.gaussian(Noise.known(1)));
  }

  /** Returns the model of one low-rank matrix, whatever the table's blocks. */
  static Model joint(Table y) {
    return Fits.lowRank(Table.of(y.toMatrix()));
  }

  static Map<String, Double> evBidifac(LinkedSample sample) {
    return decomposition(sample, Recipe.evBidifac().fit(linked(sample.table())));
  }

  /** Returns one short Gibbs chain, started from EV-BIDIFAC. */
  static Fit gibbs(Model model, long seed) {
    Fit start = Recipe.evBidifac().solver(PosteriorMode.solver().tolerance(1e-3)).fit(model);
    return Fits.oneChain(Mcmc.gibbs().warmup(50).draws(200).start(start), model, seed);
  }

  static Map<String, Double> gibbs(LinkedSample sample, long seed) {
    Table y = sample.table();
    Fit fit = gibbs(linked(y), seed);
    Map<String, Double> scores = decomposition(sample, fit);
    // One chain this short is not meant to meet the stopping rule.
    scores.remove("converged");
    Estimates imputed = fit.imputed();
    int columns = y.columns();
    IntStream.of(Scores.hidden(y.toMatrix()))
        .mapToDouble(
            cell ->
                imputed
                        .summary(cell / columns, cell % columns, 0.95)
                        .covers(sample.complete().data[cell])
                    ? 1
                    : 0)
        .average()
        .ifPresent(share -> scores.put("coverage", share));
    return scores;
  }

  static Map<String, Double> bidifac(LinkedSample sample) {
    return decomposition(sample, Recipe.bidifac().fit(knownNoise(linked(sample.table()))));
  }

  static Map<String, Double> decomposition(LinkedSample sample, Fit fit) {
    double error = 0;
    double size = 0;
    double turnedOn = 0;
    double lost = 0;
    DMatrixRMaj zero = sample.complete().createLike();
    for (Term module : fit.model().terms()) {
      DMatrixRMaj truth = sample.modules().getOrDefault(module.name(), zero);
      error += Scores.squaredError(fit.term(module.name()).mean(), truth);
      size += Scores.squaredError(zero, truth);
      boolean present = sample.modules().containsKey(module.name());
      boolean fitted = fit.rank(module.name()) > 0;
      turnedOn += fitted && !present ? 1 : 0;
      lost += present && !fitted ? 1 : 0;
    }
    Map<String, Double> scores = overall(sample, fit);
    scores.put("rdse", error / size);
    scores.put("lost", lost / sample.modules().size());
    int empty = fit.model().terms().size() - sample.modules().size();
    if (empty > 0) {
      scores.put("turned-on", turnedOn / empty);
    }
    return scores;
  }

  static Map<String, Double> overall(LinkedSample sample, Fit fit) {
    return new HashMap<>(
        Map.of(RSE, sample.error(fit.fitted().mean()), "converged", fit.converged() ? 1.0 : 0));
  }

  /** Fits each block on its own by EVB, with these terms beside the low-rank one. */
  static DMatrixRMaj separately(Table y, Term... levels) {
    DMatrixRMaj seen = y.toMatrix();
    DMatrixRMaj fitted = seen.createLike();
    Partition rows = y.rowSets();
    Partition columns = y.columnSets();
    for (int r = 0; r < rows.count(); r++) {
      for (int c = 0; c < columns.count(); c++) {
        Model block =
            Fits.lowRank(
                Table.of(
                    CommonOps_DDRM.extract(
                        seen, rows.from(r), rows.to(r), columns.from(c), columns.to(c))));
        for (Term level : levels) {
          block = block.plus(level);
        }
        CommonOps_DDRM.insert(
            Recipe.evb().fit(block).fitted().mean(), fitted, rows.from(r), columns.from(c));
      }
    }
    return fitted;
  }

  /**
   * Returns soft-impute at the lambda, on a falling grid, after which the true error first rises.
   */
  static Fit softOracle(LinkedSample sample) {
    double edge = Math.sqrt(sample.table().rows()) + Math.sqrt(sample.table().columns());
    return oracle(
        sample,
        DoubleStream.iterate(edge, lambda -> 0.85 * lambda)
            .limit(30)
            .mapToObj(Priors::nuclearNorm));
  }

  /** Returns hard-impute at the rank after which the true error first rises. */
  static Fit hardOracle(LinkedSample sample) {
    return oracle(sample, IntStream.rangeClosed(0, 30).mapToObj(Priors::rankAtMost));
  }

  private static Fit oracle(LinkedSample sample, Stream<Prior> priors) {
    Model model = knownNoise(joint(sample.table()));
    Iterator<Estimate> path =
        COMPARATOR
            .path(priors.map(prior -> model.mapTerms(term -> term.withPrior(prior))).toList())
            .iterator();
    Fit best = path.next();
    double least = sample.error(best.fitted().mean());
    while (path.hasNext()) {
      Fit next = path.next();
      double error = sample.error(next.fitted().mean());
      if (error > least) {
        break;
      }
      best = next;
      least = error;
    }
    return best;
  }

  /** Adds ten settings, with the scale of even signal log-uniform from 0.05 to 1. */
  static Study<LinkedSample> withEvenSettings(Study<LinkedSample> study, Table frame, int rank) {
    Study<LinkedSample> extended = study;
    for (int step = 0; step < 10; step++) {
      double scale = Math.pow(0.05, 1 - step / 9.0);
      extended =
          extended.setting(
              String.format(Locale.ROOT, "even-%.2f", scale),
              random ->
                  LinkedSample.draw(
                      frame, Modules.all(frame), LinkedSample.Signal.even(rank, scale), random));
    }
    return extended;
  }
}
