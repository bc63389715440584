package org.rankwise.debiased;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.mode.tuning.SpectralNorm;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

/** The weighted nuclear-norm fit, with its penalty set just above the noise. */
final class Pilot {
  private static final double MARGIN = 8.0 / 7;
  private static final double QUANTILE = 0.95;
  private static final int MOST_DRAWS = 100;
  private static final int LEAST_DRAWS = 20;

  /** The norm of a large matrix hardly varies, so draws stop at about this many cells in all. */
  private static final int SIMULATED_CELLS = 4_000_000;

  private static final int MAX_ROUNDS = 30;
  private static final double SETTLED = 0.005;
  private static final double ROUGH = 1e-3;

  /** The noise sd of exact data is put at this share of their spread. */
  private static final double LEAST_NOISE = 1e-4;

  private static final double LOWERING = 0.85;

  final Observed data;
  final List<String> warnings = new ArrayList<>();
  private final DebiasedOptions tuning;
  private final Model base;
  private final double[] weights;

  /** The least lambda at which the fit is zero. */
  private final double largest;

  private final double leastSd;
  private @Nullable Estimate fit;
  private double lambda;
  private int iterations;

  /**
   * Fits the pilot.
   *
   * @param rowLevels whether each row has a free level beside the low-rank matrix
   */
  Pilot(Table z, String adjective, DebiasedOptions tuning, boolean rowLevels) {
    this.tuning = tuning;
    data = checked(z, adjective, tuning);
    HolePattern.clumping(data).ifPresent(warnings::add);
    Cells cells = data.cells();
    weights = new double[cells.count()];
    Arrays.setAll(weights, cell -> (double) z.columns() / cells.byRow().size(cells.row(cell)));
    TableBuilder weighted = z.blank();
    IntStream.range(0, weights.length)
        .forEach(cell -> weighted.add(cells.row(cell), cells.column(cell), weights[cell]));
    Model plain =
        Model.of(z)
            .scaling(Scaling.NONE)
            .likelihood(Likelihoods.gaussian(Noise.known(1)))
            .weights(weighted.build());
    base = rowLevels ? plain.plus(Terms.rowEffects()) : plain;
    largest = weightedNorm(cells.values());
    double sd = startingSd(rowLevels);
    leastSd = LEAST_NOISE * sd;
    lambda = largest;
    if (tuning.lambda().isPresent()) {
      approach(tuning.lambda().getAsDouble());
    } else {
      chooseLambda(sd);
    }
    fit = solve(tuning.solver());
    reachRank();
  }

  Estimate fit() {
    return Objects.requireNonNull(fit);
  }

  double lambda() {
    return lambda;
  }

  int iterations() {
    return iterations;
  }

  /** Returns the K leading left singular vectors. */
  DMatrixRMaj loadings() {
    return Matrices.columns(svd().left(), 0, tuning.rank().orElse(rank()));
  }

  /** Returns the data less any free levels of the rows. */
  Observed centred() {
    return base.terms().isEmpty()
        ? data
        : data.less(Matrices.column(fit().term(Terms.ROW_EFFECTS).mean(), 0));
  }

  private static Observed checked(Table z, String adjective, DebiasedOptions tuning) {
    Observed data = new Observed(z, adjective);
    if (data.cells().hasRepeats()) {
      throw new BadInputException("Debiasing takes one value a cell. Average the repeats first.");
    }
    int limit = Math.min(z.rows(), z.columns());
    if (tuning.rank().orElse(0) >= limit) {
      throw new BadInputException(
          "The rank must be below %d, the table's shorter side, but is %d."
              .formatted(limit, tuning.rank().orElse(0)));
    }
    HolePattern.refuseAdoption(data);
    data.requireEach(Math.max(1, tuning.rank().orElse(0)));
    return data;
  }

  /** Returns the spread about the column means, or failing that any positive size. */
  private double startingSd(boolean rowLevels) {
    Observed levelled = rowLevels ? data.less(data.means(data.cells().byRow())) : data;
    Cells cells = levelled.cells();
    double[] means = levelled.means(cells.byColumn());
    double[] residuals = new double[cells.count()];
    Arrays.setAll(residuals, cell -> cells.values()[cell] - means[cells.column(cell)]);
    double size = rootMeanSquare(cells.values());
    double sd = rootMeanSquare(residuals);
    return sd > 1e-10 * size ? sd : size > 0 ? size : 1;
  }

  private void chooseLambda(double startingSd) {
    double edge = MARGIN * noiseQuantile();
    double sd = startingSd;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      approach(edge * sd);
      double next = Math.max(leastSd, rootMeanSquare(residuals()));
      boolean settled = Math.abs(next - sd) <= SETTLED * sd;
      sd = next;
      if (settled) {
        break;
      }
    }
    // The pilot's residuals hold its own shrinkage, which in a small table can hide a factor.
    for (int round = 0; round < MAX_ROUNDS && tuning.rank().isEmpty(); round++) {
      if (TwoPasses.freedom(data.cells(), rank() + 1) < 1) {
        return;
      }
      TwoPasses passes = new TwoPasses(centred(), loadings());
      double lower = edge * Math.max(leastSd, Math.sqrt(passes.noiseVariance));
      if (lower > (1 - SETTLED) * lambda || weightedNorm(passes.residuals) <= lower) {
        return;
      }
      approach(lower);
    }
  }

  /** Lowers a lambda of our own choosing until the pilot has the factors that were asked for. */
  private void reachRank() {
    int wanted = tuning.rank().orElse(0);
    while (rank() < wanted) {
      if (tuning.lambda().isPresent() || lambda < leastSd) {
        throw new BadInputException(
            "The pilot has rank %d, below the %d asked for. Lower the rank%s."
                .formatted(rank(), wanted, tuning.lambda().isPresent() ? " or lambda" : ""));
      }
      lambda *= LOWERING;
      fit = solve(tuning.solver());
    }
  }

  /** Moves to a penalty by halves, since warm starts keep the rank low on the way. */
  private void approach(double target) {
    do {
      lambda = Math.max(target, lambda / 2);
      fit = solve(tuning.solver().tolerance(ROUGH));
    } while (lambda > target);
  }

  private Estimate solve(PosteriorMode solver) {
    Estimate next =
        (fit == null ? solver : solver.start(fit))
            .fit(base.plus(Terms.lowRank(Models.LATENT, Priors.nuclearNorm(lambda))));
    iterations += next.iterations();
    return next;
  }

  private double noiseQuantile() {
    int draws = Math.max(LEAST_DRAWS, Math.min(MOST_DRAWS, SIMULATED_CELLS / weights.length));
    double[] norms = new double[draws];
    for (int draw = 0; draw < draws; draw++) {
      Parallel.stopIfInterrupted();
      if (tuning.solver().progress().isCancelled()) {
        throw new CancellationException("The fit was cancelled.");
      }
      norms[draw] = weightedNorm(Rng.stream(tuning.seed(), draw).normals(weights.length, 1).data);
    }
    Arrays.sort(norms);
    return norms[(int) Math.ceil(QUANTILE * draws) - 1];
  }

  private double weightedNorm(double[] perCell) {
    double[] weighted = new double[perCell.length];
    Arrays.setAll(weighted, cell -> weights[cell] * perCell[cell]);
    return SpectralNorm.of(data.cells(), weighted);
  }

  private double[] residuals() {
    Cells cells = data.cells();
    double[] residuals = cells.values().clone();
    double[] part = new double[residuals.length];
    for (Factors term : terms()) {
      cells.product(term.features(null), term.right(), part);
      Arrays.setAll(residuals, cell -> residuals[cell] - part[cell]);
    }
    return residuals;
  }

  private List<Factors> terms() {
    return DrawFit.of(fit()).fullDraws().get(0).terms();
  }

  private Svd svd() {
    Factors lowRank = terms().get(base.terms().size());
    return Dense.svdOfProduct(lowRank.features(null), lowRank.right());
  }

  private int rank() {
    return svd().values().length;
  }

  private static double rootMeanSquare(double[] values) {
    return Math.sqrt(Matrices.dot(values, values) / values.length);
  }
}
