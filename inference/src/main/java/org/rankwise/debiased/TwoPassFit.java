package org.rankwise.debiased;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.Outcome;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.problem.DescribedPrior;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.Estimate;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

/** The debiased matrix as a fit, whose fitted and imputed cells have normal intervals. */
final class TwoPassFit extends DrawFit implements DebiasedFit {
  final TwoPasses passes;
  private final Estimate pilot;
  private final double lambda;
  private final int iterations;

  private TwoPassFit(Model model, Outcome outcome, Draw draw, Pilot pilot, TwoPasses passes) {
    super(model, outcome, List.of(draw), List.of(draw));
    this.passes = passes;
    this.pilot = pilot.fit();
    lambda = pilot.lambda();
    iterations = pilot.iterations();
  }

  /** Makes the two passes from a pilot that was begun at this {@link System#nanoTime}. */
  static TwoPassFit of(Table z, Pilot pilot, long began) {
    TwoPasses passes = new TwoPasses(pilot.data, pilot.loadings());
    List<String> warnings = new ArrayList<>(pilot.fit().warnings());
    warnings.addAll(pilot.warnings);
    warnings.addAll(ResidualChecks.of(pilot.data.cells(), passes));
    Model model =
        Model.of(z)
            .scaling(Scaling.NONE)
            .likelihood(Likelihoods.gaussian(Noise.shared()))
            .plus(
                Terms.lowRank(Models.LATENT, Priors.factors(passes.loadings.numCols))
                    .fittedUnder(
                        new DescribedPrior(
                            "rank " + passes.loadings.numCols + ", by debiased least squares")));
    // Predictions for new rows take the left side to have unit variance.
    Svd svd = Dense.svdOfProduct(passes.loadings, passes.factors);
    double root = Math.sqrt(z.rows());
    Factors matrix =
        new Factors(
            Matrices.scaled(svd.left(), root),
            Matrices.scaled(Matrices.scaleColumns(svd.right(), svd.values()), 1 / root));
    // An exact fit still needs a unit for its spectrum.
    double least = Math.pow(1e-12 * Arrays.stream(svd.values()).max().orElse(1), 2);
    double variance = Math.max(least, passes.noiseVariance);
    Draw draw =
        new Draw(List.of(matrix), Matrices.filled(z.rowSets().count(), z.columns(), variance).data);
    double seconds = (System.nanoTime() - began) / 1e9;
    Outcome outcome =
        new Outcome("debiased", pilot.fit().converged(), seconds, List.copyOf(warnings));
    return new TwoPassFit(model, outcome, draw, pilot, passes);
  }

  @Override
  public Estimate pilot() {
    return pilot;
  }

  @Override
  public Estimates cells() {
    return new CellEstimates(model().responses(), passes::cell);
  }

  @Override
  public Estimates fitted() {
    return cells();
  }

  @Override
  public Estimates imputed() {
    return withTwins(
        new CellEstimates(
            model().responses(),
            (i, t) -> {
              NormalEstimate mean = passes.cell(i, t);
              return new NormalEstimate(mean.value(), mean.variance() + passes.noiseVariance);
            }));
  }

  @Override
  public Summary block(int[] rows, int[] columns, double level) {
    return passes.block(rows, columns).summary(level);
  }

  @Override
  public Summary average(BiPredicate<Integer, Integer> chosen, double level) {
    return passes.average(chosen).summary(level);
  }

  @Override
  public double objective() {
    return pilot.objective();
  }

  @Override
  public int iterations() {
    return iterations;
  }

  @Override
  public double stationarity() {
    return pilot.stationarity();
  }

  @Override
  public Map<String, Double> tuning() {
    return Collections.unmodifiableMap(
        new TreeMap<>(
            Map.of(
                "lambda",
                lambda,
                "rank",
                (double) passes.loadings.numCols,
                "noise sd",
                Math.sqrt(passes.noiseVariance))));
  }
}
