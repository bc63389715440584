package org.rankwise.examples;

import java.nio.file.Path;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Summary;
import org.rankwise.input.InputFile;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Models;

/** Fits the default regression and prints its rank and the first response's coefficients. */
public final class DefaultRegression {
  private DefaultRegression() {}

  /** Reads x.csv and y.csv from the folder given as the argument, by default examples/data. */
  public static void main(String[] args) {
    Path folder = Path.of(args.length > 0 ? args[0] : "examples/data");
    Table x = InputFile.of(folder.resolve("x.csv")).matrix().table();
    Table y = InputFile.of(folder.resolve("y.csv")).matrix().table();

    Fit fit = Mcmc.gibbs().seed(1).fit(Models.regression(x, y));

    fit.warnings().forEach(System.err::println);
    System.out.println("converged: " + fit.converged());
    System.out.println("rank: " + fit.rank(Models.COEFFICIENTS));
    Estimates coefficients = fit.term(Models.COEFFICIENTS);
    for (int k = 0; k < x.columns(); k++) {
      Summary slope = coefficients.summary(k, 0, 0.95);
      System.out.printf(
          "%s: %.2f (%.2f, %.2f)%n",
          x.columnNames().get(k), slope.estimate(), slope.lower(), slope.upper());
    }
  }
}
