package org.rankwise.recipe.twostep;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.numerics.glm.HoleRegression;
import org.rankwise.numerics.glm.Logistic;

/** Weights 1 / p for the observed cells, where logit p is linear in both sets of covariates. */
public final class ResponseWeights {
  private static final double EXTREME = 20;

  private ResponseWeights() {}

  /** Fits the probabilities by maximum likelihood and returns the weights. */
  public static Table of(Table y, Covariates rows, Covariates columns, Consumer<String> warn) {
    long cells = (long) y.rows() * y.columns();
    if (cells > Integer.MAX_VALUE) {
      throw new BadInputException(
          "The table has too many cells to model which are observed. Give cell weights.");
    }
    HoleRegression holes = new HoleRegression(y, withoutConstant(rows), withoutConstant(columns));
    int[] seen = holes.observed().toArray();
    Optional<Logistic> fit =
        seen.length == cells ? Optional.empty() : Optional.of(fit(holes, warn));
    TableBuilder weights = y.blank();
    double largest = 0;
    for (int cell : seen) {
      int i = cell / y.columns();
      int t = cell % y.columns();
      double weight = fit.map(model -> 1 / holes.probability(model, i, t)).orElse(1.0);
      weights.add(i, t, weight);
      largest = Math.max(largest, weight);
    }
    if (largest * seen.length > EXTREME * cells) {
      warn.accept(
          "Some observed cells were so unlikely to be seen that they have over 20 times the mean weight, and may dominate the fit.");
    }
    return weights.build();
  }

  private static DMatrixRMaj withoutConstant(Covariates side) {
    return Matrices.columns(side.design(), 1, side.design().numCols - 1);
  }

  private static Logistic fit(HoleRegression holes, Consumer<String> warn) {
    double[] ridge = new double[holes.width()];
    Logistic plain = Logistic.fit(holes, ridge);
    if (plain.converged()) {
      return plain;
    }
    warn.accept(
        "The covariates tell with certainty whether some cells are observed, so the slopes behind the weights were given a standard normal prior.");
    Arrays.fill(ridge, 1, ridge.length, 1);
    return Logistic.fit(holes, ridge);
  }
}
