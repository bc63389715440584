package org.rankwise.mcmc.gradient;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.OriginalUnits;
import org.rankwise.core.problem.NoisePrior;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.SufficientStatistics;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.density.LogDensity;
import org.rankwise.mcmc.simulate.JointDraw;
import org.rankwise.prior.FactorPrior;

/**
 * The log posterior of a problem. The parameter vector holds each term's run, then each learned log
 * noise sd and their log centre, all relative to the data's spread so that zero is a fair start.
 */
public final class ModelDensity implements LogDensity {
  private final Problem problem;
  private final Optional<SufficientStatistics> statistics;
  private final List<TermParameters> terms = new ArrayList<>();
  private final int noiseAt;
  private final int groups;

  /** Lays out the parameters; {@code ranks} gives each factor term's number of columns. */
  public ModelDensity(Problem problem, int[] ranks) {
    this.problem = problem;
    statistics = SufficientStatistics.of(problem);
    int columns = problem.cells().columns();
    int offset = 0;
    for (int t = 0; t < ranks.length; t++) {
      WorkingTerm term = problem.terms().get(t);
      terms.add(
          term.prior() instanceof FactorPrior factors
              ? new FactorParameters(term, factors, offset, columns, ranks[t])
              : MatrixParameters.of(term, problem.units(), offset));
      offset += terms.get(t).size();
    }
    noiseAt = offset;
    groups = problem.noise().groups();
  }

  @Override
  public int dimension() {
    return noiseAt + (groups == 0 ? 0 : groups + 1);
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
            : LikelihoodScore.overCells(problem, factors, variances);
    double value = score.value();
    for (int t = 0; t < terms.size(); t++) {
      value += terms.get(t).backward(position, factors.get(t), score.byTerm().get(t), gradient);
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
        LikelihoodScore.overCells(problem, factors, problem.noise().variances(logSd(position)));
    double total =
        score.value()
            + StatUtils.sum(score.byLogSd())
            + score.byTerm().stream().mapToDouble(CommonOps_DDRM::elementSum).sum();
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
        problem, factors(position), problem.noise().variances(logSd(position)));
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
    return position.build().toArray();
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
