package org.rankwise.spillover.equations;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.BadInputException;

/**
 * The linear model of the complete units' outcomes with a random intercept for each cluster, by
 * maximum likelihood. The sandwich holds the variance ratio fixed, as it only weights the units.
 */
public final class OutcomeModel {
  private static final double LARGEST_CORRELATION = 0.999;

  final Regressors regressors;

  /** In the outcome's units, for the standardised terms. */
  final double[] coefficients;

  /** The influence of each coefficient, as a column. */
  final DMatrixRMaj influence;

  private final Units units;
  private final int width;

  /** Each cluster's sums of the terms and, last, of the standardised outcome. */
  private final double[][] sums;

  private final DMatrixRMaj gram;

  /** Fits the model with these terms. */
  public OutcomeModel(Units units, List<Feature> features) {
    this.units = units;
    // In this order, a confounder that stands in for treatment makes the treatment redundant.
    regressors =
        new Regressors(
            units,
            features.stream().sorted(Comparator.comparing(Feature::involvesTreatment)).toList());
    width = regressors.width();
    requireIdentified();
    Standardised y = Standardised.of(units.outcome(), j -> units.complete()[j]);
    sums = new double[units.clusters()][width + 1];
    gram = new DMatrixRMaj(width + 1, width + 1);
    double[] row = new double[width + 1];
    for (int i = 0; i < sums.length; i++) {
      for (int j = units.start()[i]; j < units.start()[i + 1]; j++) {
        System.arraycopy(regressors.rows[j], 0, row, 0, width);
        row[width] = y.values()[j];
        Vectors.add(1, row, sums[i]);
        Vectors.addOuter(1, row, row, gram);
      }
    }
    double correlation =
        new BrentOptimizer(1e-8, 1e-8)
            .optimize(
                MaxEval.unlimited(),
                new UnivariateObjectiveFunction(this::deviance),
                GoalType.MINIMIZE,
                new SearchInterval(0, LARGEST_CORRELATION))
            .getPoint();
    DMatrixRMaj whitened = whitenedGram(correlation);
    DMatrixRMaj bread = bread(whitened);
    coefficients = Matrices.timesVector(bread, crossProducts(whitened));
    Arrays.setAll(coefficients, k -> y.sd() * coefficients[k]);
    coefficients[0] += y.mean();
    influence = Dense.times(scores(correlation), bread);
  }

  /** Returns the terms that were left out because others determine them. */
  public List<Feature> redundant() {
    return regressors.redundant;
  }

  /** Returns the coefficients in original units. */
  public Map<String, Linearised> coefficients() {
    return regressors.original(coefficients, influence);
  }

  /** Returns each complete unit's fitted outcome, without its cluster's intercept. */
  double[] fitted() {
    return Arrays.stream(regressors.rows)
        .mapToDouble(row -> Matrices.dot(row, coefficients))
        .toArray();
  }

  private void requireIdentified() {
    int complete = units.count() - units.incomplete();
    if (complete <= width) {
      throw new BadInputException(
          "The outcome model has as many terms as there are units with every confounder, "
              + complete
              + ". Use fewer confounders.");
    }
    for (Feature feature : regressors.redundant) {
      // A lone unit's share is its own treatment under every policy too.
      boolean harmless = feature.sharePower() > 0 && units.count() == units.clusters();
      if (feature.involvesTreatment() && !harmless) {
        throw new BadInputException(
            "The outcome model's term '"
                + feature.name()
                + "' is constant or determined by other terms, so its effect cannot be estimated. Treatment must vary within clusters and the treated share between them; or leave the term out.");
      }
    }
  }

  /** The inverse covariance of a cluster of m complete units is I - shrinkage x 11'. */
  private static double shrinkage(double correlation, double m) {
    return correlation / (1 - correlation + m * correlation);
  }

  private DMatrixRMaj whitenedGram(double correlation) {
    DMatrixRMaj whitened = gram.copy();
    for (double[] sum : sums) {
      Vectors.addOuter(-shrinkage(correlation, sum[0]), sum, sum, whitened);
    }
    return whitened;
  }

  private DMatrixRMaj bread(DMatrixRMaj whitened) {
    return Vectors.inverse(CommonOps_DDRM.extract(whitened, 0, width, 0, width));
  }

  private double[] crossProducts(DMatrixRMaj whitened) {
    return Arrays.copyOf(Matrices.column(whitened, width), width);
  }

  /** Returns minus twice the profile log likelihood of the correlation within clusters. */
  private double deviance(double correlation) {
    DMatrixRMaj whitened = whitenedGram(correlation);
    double[] cross = crossProducts(whitened);
    double squares =
        whitened.get(width, width)
            - Matrices.dot(cross, Matrices.timesVector(bread(whitened), cross));
    double count = gram.get(0, 0);
    double deviance = count * Math.log(Math.max(squares / count, 1e-12));
    for (double[] sum : sums) {
      deviance += Math.log1p(sum[0] * correlation / (1 - correlation));
    }
    return deviance;
  }

  private DMatrixRMaj scores(double correlation) {
    DMatrixRMaj scores = new DMatrixRMaj(units.sources(), width);
    double[] fitted = fitted();
    for (int i = 0; i < sums.length; i++) {
      double[] score = new double[width];
      for (int j = units.start()[i]; j < units.start()[i + 1]; j++) {
        Vectors.add(units.outcome()[j] - fitted[j], regressors.rows[j], score);
      }
      Vectors.add(-shrinkage(correlation, sums[i][0]) * score[0], sums[i], score);
      System.arraycopy(score, 0, scores.data, i * width, width);
    }
    return scores;
  }
}
