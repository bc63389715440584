package org.rankwise.examples;

import java.nio.file.Path;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.density.GradientCheck;
import org.rankwise.density.LogDensity;
import org.rankwise.fit.Fit;
import org.rankwise.input.InputFile;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Scale;
import org.rankwise.prior.SmoothPrior;

/** Defines a prior, checks its gradient and samples a regression under it. */
public final class OwnPrior {
  private OwnPrior() {}

  /** A smooth group lasso, which shrinks whole predictors: log p = -sum sqrt(1 + |row|^2). */
  static final class RowShrinkage implements SmoothPrior {
    @Override
    public double logDensity(DMatrixRMaj matrix, DMatrixRMaj gradient) {
      double logDensity = 0;
      for (int i = 0; i < matrix.numRows; i++) {
        double squares = 1;
        for (int j = 0; j < matrix.numCols; j++) {
          squares += matrix.get(i, j) * matrix.get(i, j);
        }
        double root = Math.sqrt(squares);
        logDensity -= root;
        for (int j = 0; j < matrix.numCols; j++) {
          gradient.set(i, j, -matrix.get(i, j) / root);
        }
      }
      return logDensity;
    }

    @Override
    public Scale scale() {
      return Scale.learned();
    }
  }

  /** Reads x.csv and y.csv from the folder given as the argument, by default examples/data. */
  public static void main(String[] args) {
    SmoothPrior prior = new RowShrinkage();
    double[] point = {0.3, -1.2, 0.8, 2.0, -0.1, 0.5};
    GradientCheck check = GradientCheck.at(density(prior, 3, 2), point);
    if (!check.passed()) {
      throw new IllegalStateException("The gradient is wrong: " + check);
    }

    Path folder = Path.of(args.length > 0 ? args[0] : "examples/data");
    Model model =
        Model.of(InputFile.of(folder.resolve("y.csv")).matrix().table())
            .plus(Terms.intercept())
            .plus(
                Terms.regression(
                    "B", InputFile.of(folder.resolve("x.csv")).matrix().table(), prior));
    Fit fit = Mcmc.nuts().seed(1).fit(model);

    fit.warnings().forEach(System.err::println);
    System.out.println("converged: " + fit.converged());
    System.out.println("first coefficient: " + fit.term("B").summary(0, 0, 0.95));
  }

  /** The prior as a density on a matrix's entries, row by row. */
  private static LogDensity density(SmoothPrior prior, int rows, int columns) {
    return new LogDensity() {
      @Override
      public int dimension() {
        return rows * columns;
      }

      @Override
      public double evaluate(double[] position, double[] gradient) {
        return prior.logDensity(
            DMatrixRMaj.wrap(rows, columns, position), DMatrixRMaj.wrap(rows, columns, gradient));
      }
    };
  }
}
