package org.rankwise.mcmc.gibbs.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.Hyperparameters;
import org.rankwise.core.draws.OriginalUnits;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.CellLikelihoods;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Partition;
import org.rankwise.likelihood.AugmentedLikelihood;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.RowCovariance;

/** Everything that one chain moves, in working units. */
public final class GibbsState {
  public final Problem problem;

  /** The cells as the Gaussian moves see them: {@link #responses} less the {@link EffectState}s. */
  public Cells cells;

  public final List<TermState> terms = new ArrayList<>();

  /** The log noise sd of each group. */
  public final double[] logSd;

  public double logCentre;

  /** What multiplies each observation's precision: its own weight or a latent one. Null if 1. */
  public final double @Nullable [] weights;

  /** Whether blocks may still tune themselves. */
  public boolean warmingUp;

  /** The threads that one sweep may use. */
  public int threads = 1;

  private double[] parameters;
  private CellLikelihoods likelihoods;
  private double[] responses;
  private double @Nullable [] effects;
  private double[] residual = new double[0];
  private boolean residualIsCurrent;
  private OptionalDouble heldSquares = OptionalDouble.empty();
  private final boolean hasOneNoise;

  /** Makes a random start; {@code ranks} gives each factor term's number of columns. */
  public GibbsState(Problem problem, int[] ranks, Rng rng) {
    this.problem = problem;
    cells = problem.cells();
    for (int t = 0; t < ranks.length; t++) {
      terms.add(TermState.start(problem, problem.terms().get(t), ranks[t], rng));
    }
    logSd = new double[problem.noise().groups()];
    Arrays.setAll(logSd, group -> Math.log(problem.noise().spread(group)) - rng.nextDouble());
    logCentre = problem.noise().logUnit();
    parameters = new double[problem.parameters().size()];
    likelihoods = problem.parameters().at(parameters);
    responses = cells.values();
    hasOneNoise =
        problem.isPlainGaussian()
            && rowSets().count() * problem.model().responses().columnSets().count() == 1
            && IntStream.range(0, cells.columns()).allMatch(j -> problem.noise().group(j) == 0);
    weights =
        hasEvenPrecision(problem)
            ? null
            : IntStream.range(0, cells.count()).mapToDouble(problem::weight).toArray();
  }

  /** Returns a copy of the free coordinates of the likelihoods' own parameters. */
  public double[] parameters() {
    return parameters.clone();
  }

  public void setParameters(double[] free) {
    parameters = free;
    likelihoods = problem.parameters().at(free);
  }

  public CellLikelihoods likelihoods() {
    return likelihoods;
  }

  /**
   * Returns each cell's observation of its mean, which an augmentation replaces. Callers must not
   * change them.
   */
  public double[] responses() {
    return responses;
  }

  public void setResponses(double[] changed) {
    if (!Arrays.equals(changed, responses)) {
      responses = changed;
      formCells();
    }
  }

  /** Must follow any change to an {@link EffectState}. */
  public void effectsChanged() {
    List<EffectState> held = effectTerms();
    if (!held.isEmpty()) {
      double[] sums = new double[responses.length];
      held.forEach(term -> term.addTo(cells, sums));
      effects = sums;
      formCells();
    }
    meanChanged();
  }

  public List<EffectState> effectTerms() {
    return terms.stream()
        .filter(EffectState.class::isInstance)
        .map(EffectState.class::cast)
        .toList();
  }

  public double[] variances() {
    return problem.noise().variances(logSd);
  }

  public double[] precisions() {
    return Arrays.stream(variances()).map(variance -> 1 / variance).toArray();
  }

  /** Returns the information that a typical cell of each variance index holds on its mean. */
  public double[] information() {
    double weight =
        problem.weights() == null
            ? 1
            : IntStream.range(0, cells.count())
                .mapToDouble(problem::weight)
                .average()
                .orElseThrow();
    double[] own =
        problem.links().count() == 0
            ? precisions()
            : problem.links().information(problem.cells(), means(), variances());
    return Arrays.stream(own).map(precision -> weight * precision).toArray();
  }

  /** Returns the sum of the terms at each cell, newly formed. */
  public double[] means() {
    double[] means = new double[cells.count()];
    cells.product(featuresOf(terms), rightOf(terms), means);
    for (int cell = 0; effects != null && cell < means.length; cell++) {
      means[cell] += effects[cell];
    }
    return means;
  }

  public double weight(int cell) {
    return weights == null ? 1 : weights[cell];
  }

  public List<FactorState> factorTerms() {
    return terms.stream()
        .filter(FactorState.class::isInstance)
        .map(FactorState.class::cast)
        .filter(term -> term.width() > 0)
        .toList();
  }

  /** Returns the terms whose features are free parameters. */
  public List<TermState> rowTerms() {
    return terms.stream().filter(term -> term.hasFreeRows() && term.width() > 0).toList();
  }

  public Partition rowSets() {
    return problem.model().responses().rowSets();
  }

  /** Returns the latent factor terms on all rows, whose factors can be integrated out. */
  public List<FactorState> latentTerms() {
    return factorTerms().stream()
        .filter(term -> term.rowVariance().isPresent() && term.term.rows().isWhole())
        .toList();
  }

  /**
   * Returns the covariance of a row's residual, with these latent terms' factors integrated out.
   */
  public RowCovariance rowCovariance(List<FactorState> latent) {
    List<DMatrixRMaj> loadings = new ArrayList<>();
    for (FactorState term : latent) {
      loadings.add(Matrices.scaled(term.right, Math.sqrt(term.leftVariance)));
    }
    return new RowCovariance(variances(), Matrices.beside(cells.columns(), loadings));
  }

  /** Returns the prior sd of each column of the loadings of {@link #rowCovariance}. */
  public static double[] latentLoadingSds(List<FactorState> latent) {
    DoubleStream.Builder sds = DoubleStream.builder();
    for (FactorState term : latent) {
      for (double sd : term.rightSds().orElseThrow()) {
        sds.add(sd * Math.sqrt(term.leftVariance));
      }
    }
    return sds.build().toArray();
  }

  /** Hands such loadings back to their terms. */
  public void setLatentLoadings(List<FactorState> latent, DMatrixRMaj loadings) {
    int from = 0;
    for (FactorState term : latent) {
      term.right =
          Matrices.scaled(
              Matrices.columns(loadings, from, term.width()), 1 / Math.sqrt(term.leftVariance));
      from += term.width();
    }
    meanChanged();
  }

  public DMatrixRMaj featuresOf(List<? extends TermState> chosen) {
    return Matrices.beside(cells.rows(), chosen.stream().map(TermState::features).toList());
  }

  public DMatrixRMaj rightOf(List<? extends TermState> chosen) {
    return Matrices.beside(cells.columns(), chosen.stream().map(term -> term.right).toList());
  }

  /** Hands the columns of a matrix made like {@link #rightOf} back to their terms. */
  public void setRight(List<? extends TermState> chosen, DMatrixRMaj joined) {
    int from = 0;
    for (TermState term : chosen) {
      term.right = Matrices.columns(joined, from, term.width());
      from += term.width();
    }
    meanChanged();
  }

  /** Must follow any change to the sum of the terms. */
  public void meanChanged() {
    residualIsCurrent = false;
    heldSquares = OptionalDouble.empty();
  }

  /** Tells whether the table is one block of Gaussian cells with one learned variance. */
  public boolean hasOneNoise() {
    return hasOneNoise;
  }

  /** Keeps the residuals' sum of squares, which a move has found, until the mean changes. */
  public void holdSquares(double squares) {
    heldSquares = OptionalDouble.of(squares);
  }

  public OptionalDouble heldSquares() {
    return heldSquares;
  }

  /** Returns observation minus mean for each cell. Callers must not change it. */
  public double[] residual() {
    if (!residualIsCurrent) {
      double[] observed = cells.values();
      double[] updated =
          residual.length == observed.length ? residual : new double[observed.length];
      cells.product(featuresOf(terms), rightOf(terms), updated);
      for (int cell = 0; cell < updated.length; cell++) {
        updated[cell] = observed[cell] - updated[cell];
      }
      residual = updated;
      residualIsCurrent = true;
    }
    return residual;
  }

  /**
   * Returns the log likelihood's derivative with respect to each cell's mean, given the weights.
   */
  public double[] slopes() {
    double[] precisions = precisions();
    double[] slopes = residual().clone();
    for (int cell = 0; cell < slopes.length; cell++) {
      slopes[cell] *= precisions[cells.varianceIndex(cell)] * weight(cell);
    }
    return slopes;
  }

  /** Returns the full matrix of {@link #slopes}, with repeats summed and zero in the holes. */
  public DMatrixRMaj slopeTable() {
    double[] precisions = precisions();
    double[] residuals = residual();
    DMatrixRMaj table = new DMatrixRMaj(cells.rows(), cells.columns());
    for (int cell = 0; cell < residuals.length; cell++) {
      table.data[cells.row(cell) * table.numCols + cells.column(cell)] +=
          residuals[cell] * precisions[cells.varianceIndex(cell)] * weight(cell);
    }
    return table;
  }

  public void saveOrRestore(Checkpoint checkpoint) {
    terms.forEach(term -> term.saveOrRestore(checkpoint));
    checkpoint.inPlace(logSd);
    logCentre = checkpoint.number(logCentre);
    if (weights != null) {
      checkpoint.inPlace(weights);
    }
    setParameters(checkpoint.array(parameters));
    boolean augmented = checkpoint.count(responses == problem.cells().values() ? 0 : 1) == 1;
    responses = augmented ? checkpoint.array(responses) : problem.cells().values();
    formCells();
    effectsChanged();
  }

  public Draw draw() {
    return OriginalUnits.convert(
        problem,
        terms.stream().map(TermState::factors).toList(),
        variances(),
        new Hyperparameters(
            parameters,
            terms.stream().map(TermState::scale).toList(),
            terms.stream().flatMap(term -> term.sideParameters().stream()).toList()));
  }

  private void formCells() {
    double[] net = responses;
    if (effects != null) {
      net = responses.clone();
      for (int cell = 0; cell < net.length; cell++) {
        net[cell] -= effects[cell];
      }
    }
    cells = net == problem.cells().values() ? problem.cells() : problem.cells().withValues(net);
    meanChanged();
  }

  /** Tells whether all cells of a noise variance have one precision, given any latent values. */
  private static boolean hasEvenPrecision(Problem problem) {
    return problem.weights() == null
        && problem.links().count() == 0
        && CellLikelihoods.kindsIn(problem.model()).stream()
            .allMatch(
                own -> own instanceof AugmentedLikelihood augmented && augmented.hasFixedWeights());
  }
}
