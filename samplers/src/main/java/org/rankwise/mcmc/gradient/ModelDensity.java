package org.rankwise.mcmc.gradient;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.Hyperparameters;
import org.rankwise.core.draws.OriginalUnits;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.LikelihoodParameters;
import org.rankwise.core.problem.NoisePrior;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.SufficientStatistics;
import org.rankwise.density.LogDensity;
import org.rankwise.mcmc.simulate.JointDraw;

/**
 * The log posterior of a problem. The parameter vector holds each term's run, then each learned log
 * noise sd and their log centre, all relative to the data's spread so that zero is a fair start.
 * The likelihoods' own parameters come last.
 */
public final class ModelDensity implements LogDensity {
  private final Problem problem;
  private final Optional<SufficientStatistics> statistics;
  private final List<TermParameters> terms = new ArrayList<>();
  private final int noiseAt;
  private final int groups;
  private final int parametersAt;

  /** Lays out the parameters; {@code ranks} gives each factor term's number of columns. */
  public ModelDensity(Problem problem, int[] ranks) {
    this.problem = problem;
    statistics = SufficientStatistics.of(problem);
    int offset = 0;
    for (int t = 0; t < ranks.length; t++) {
      terms.add(TermParameters.of(problem.terms().get(t), offset, ranks[t]));
      offset += terms.get(t).size();
    }
    noiseAt = offset;
    groups = problem.noise().groups();
    parametersAt = noiseAt + (groups == 0 ? 0 : groups + 1);
  }

  @Override
  public int dimension() {
    return parametersAt + problem.parameters().size();
  }

  @Override
  public double evaluate(double[] position, double[] gradient) {
    NoisePrior noise = problem.noise();
    double[] logSd = logSd(position);
    List<Factors> factors = factors(position);
    double[] variances = noise.variances(logSd);
    LikelihoodScore score =
        statistics.isPresent()
            ? LikelihoodScore.cached(problem, statistics.get(), factors, variances)
            : LikelihoodScore.overCells(problem, factors, variances, parameters(position));
    double value = score.value();
    for (int t = 0; t < terms.size(); t++) {
      value += terms.get(t).backward(position, factors.get(t), score.byTerm().get(t), gradient);
    }
    for (LikelihoodParameters.Block block : problem.parameters().blocks()) {
      double[] own = block.of(score.byParameter());
      value += block.logPrior(block.of(parameters(position)), own);
      System.arraycopy(own, 0, gradient, parametersAt + block.from(), own.length);
    }
    if (groups > 0) {
      double logCentre = noise.logUnit() + position[noiseAt + groups];
      value += noise.jointLogDensity(logSd, logCentre);
      gradient[noiseAt + groups] = noise.centreSlope(logSd, logCentre);
      for (int group = 0; group < groups; group++) {
        gradient[noiseAt + group] = noise.slope(group, logSd[group], logCentre);
      }
      for (int j = 0; j < variances.length; j++) {
        if (noise.group(j) >= 0) {
          gradient[noiseAt + noise.group(j)] += score.byLogSd()[j];
        }
      }
    }
    return value;
  }

  /** Names the block of the log posterior that is not finite at a position. */
  public String blockNotFiniteAt(double[] position) {
    List<Factors> factors = factors(position);
    LikelihoodScore score =
        LikelihoodScore.overCells(
            problem, factors, problem.noise().variances(logSd(position)), parameters(position));
    DMatrixRMaj ones = Matrices.filled(problem.cells().columns(), 1, 1);
    double total =
        score.value()
            + StatUtils.sum(score.byLogSd())
            + score.byTerm().stream()
                .mapToDouble(term -> CommonOps_DDRM.elementSum(term.times(ones)))
                .sum();
    if (!Double.isFinite(total)) {
      return "the likelihood (" + problem.likelihood() + ")";
    }
    double[] gradient = new double[position.length];
    for (int t = 0; t < terms.size(); t++) {
      double value =
          terms.get(t).backward(position, factors.get(t), score.byTerm().get(t), gradient);
      if (!Double.isFinite(value + StatUtils.sum(gradient))) {
        return "the prior of term '" + problem.terms().get(t).name() + "'";
      }
    }
    return "the log posterior";
  }

  /** Returns the parameters at a position, in original units. */
  public Draw draw(double[] position) {
    return OriginalUnits.convert(
        problem,
        factors(position),
        problem.noise().variances(logSd(position)),
        new Hyperparameters(
            parameters(position),
            terms.stream().map(term -> term.scale(position)).toList(),
            terms.stream()
                .flatMap(
                    term -> term.sideParameters(position, problem.model().responses()).stream())
                .toList()));
  }

  /**
   * Returns the position of simulated parameters. Their problem has no scaling, so its units are 1.
   */
  public double[] position(JointDraw drawn) {
    DoubleStream.Builder position = DoubleStream.builder();
    for (int t = 0; t < terms.size(); t++) {
      terms.get(t).run(drawn.terms().get(t)).forEach(position);
    }
    if (groups > 0) {
      Arrays.stream(drawn.logSd()).forEach(position);
      position.add(drawn.logCentre());
    }
    Arrays.stream(drawn.likelihood()).forEach(position);
    return position.build().toArray();
  }

  private double[] parameters(double[] position) {
    return Arrays.copyOfRange(position, parametersAt, dimension());
  }

  private List<Factors> factors(double[] position) {
    return terms.stream().map(term -> term.factors(position)).toList();
  }

  private double[] logSd(double[] position) {
    double[] logSd = new double[groups];
    Arrays.setAll(
        logSd, group -> Math.log(problem.noise().spread(group)) + position[noiseAt + group]);
    return logSd;
  }
}
