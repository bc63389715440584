package org.rankwise.recipe.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.OriginalUnits;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.data.BadInputException;
import org.rankwise.mode.lasso.ModelData;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;

/**
 * A model as {@link Regression} data in working units, and the way back. Low-rank terms are left
 * out of the model, and rows with no observed response out of the data.
 */
public final class PreparedRegression {
  /** The least noise variance, as a share of a response's own, so that an exact fit has one. */
  private static final double LEAST_VARIANCE = 1e-16;

  private final String method;
  private final Problem problem;
  private final WorkingTerm term;
  private final int[] rows;
  private final double[] stretch;
  private final Regression data;

  /** With {@code keepsUnits}, the responses are not scaled, whatever the model says. */
  PreparedRegression(Model model, String method, boolean keepsUnits) {
    this.method = method;
    problem = Problem.of(plain(model, method));
    Cells cells = problem.cells();
    if (cells.hasRepeats()) {
      throw new BadInputException(
          method + " takes one value for each cell. Average the repeats, or use gibbs, vb or map.");
    }
    term = problem.terms().get(problem.terms().size() - 1);
    stretch = keepsUnits ? problem.units().scale() : Penalties.equalWeights(cells.columns());
    ModelData prepared = ModelData.of(problem, term, stretch);
    rows = prepared.rows();
    data = prepared.data();
  }

  /** Returns the model's intercept, if any, and then its regression term. */
  private static Model plain(Model model, String method) {
    List<Term> regressions = RecipeTerms.regressions(model);
    List<Term> terms = new ArrayList<>(RecipeTerms.flatLevels(model));
    terms.addAll(regressions);
    if (regressions.size() != 1
        || terms.size() > 2
        || model.scaling() == Scaling.BLOCKS
        || !RecipeTerms.rowEffects(model).isEmpty()
        || !terms.stream().allMatch(Term::actsEverywhere)) {
      throw new BadInputException(
          method
              + " needs one regression term and at most an intercept, both on the whole table, and no scaling by blocks. Use arrr, or a sampler.");
    }
    return RecipeTerms.plus(
        Model.of(model.responses()).likelihood(model.likelihood()).scaling(model.scaling()), terms);
  }

  public Regression data() {
    return data;
  }

  public List<String> warnings() {
    return problem.warnings();
  }

  /** Returns the model's number of factors, if it states one. */
  OptionalInt statedRank() {
    return term.prior() instanceof FactorPrior factors ? factors.rank() : OptionalInt.empty();
  }

  /**
   * Returns the noise sd in the units of the data, as a root mean square, if the model knows it.
   */
  public OptionalDouble knownNoise() {
    return problem.likelihood().noise().knownVariance().stream()
        .map(
            variance ->
                Math.sqrt(
                    IntStream.range(0, stretch.length)
                        .mapToDouble(
                            j -> variance * Math.pow(stretch[j] / problem.varianceScale(j), 2))
                        .average()
                        .orElseThrow()))
        .findFirst();
  }

  /** Returns the names of the rows of the data. */
  public List<String> rowNames() {
    return Arrays.stream(rows).mapToObj(problem.model().responses().rowNames()::get).toList();
  }

  /** Returns the place in the model's table of each row of the data. */
  public int[] rows() {
    return rows.clone();
  }

  /** Returns what one unit of a predictor in the data is in its original units. */
  public double predictorUnit(int column) {
    return term.units().scale()[column];
  }

  public List<String> predictorNames() {
    return term.source().predictors().orElseThrow().columnNames();
  }

  public List<String> responseNames() {
    return problem.model().responses().columnNames();
  }

  /** Returns what one unit of a response in the data is in its original units. */
  public double responseUnit(int column) {
    return problem.units().scale()[column] / stretch[column];
  }

  /** Returns the model of the estimate, whose prior names the method. */
  public Model fitted() {
    String units =
        Arrays.stream(stretch).allMatch(factor -> factor == 1) ? "" : ", on unscaled responses";
    return FittedModel.described(problem.model(), any -> "the penalty of " + method + units);
  }

  /** Converts a solution to original units, with noise variances from its residuals. */
  Draw draw(Solution fit, double[] intercept, DMatrixRMaj residuals) {
    double[] shrink = Arrays.stream(stretch).map(factor -> 1 / factor).toArray();
    List<Factors> working = new ArrayList<>();
    if (data.hasIntercept()) {
      working.add(new Factors(null, Matrices.scaleRows(new DMatrixRMaj(intercept), shrink)));
    }
    working.add(new Factors(fit.left(), Matrices.scaleRows(fit.right(), shrink)));
    return OriginalUnits.convert(
        problem, working, variances(Matrices.scaleColumns(residuals, shrink)));
  }

  /**
   * Returns each noise variance's variance: the known one, or its response's mean squared residual.
   */
  private double[] variances(DMatrixRMaj residuals) {
    if (problem.likelihood().noise().knownVariance().isPresent()) {
      return problem.noise().variances(new double[0]);
    }
    double[] squares = Matrices.columnSquares(residuals);
    int[] start = problem.cells().byColumn().start();
    double[] spread = problem.units().spread();
    return IntStream.range(0, problem.model().responses().rowSets().count() * squares.length)
        .map(varianceIndex -> varianceIndex % squares.length)
        .mapToDouble(
            j ->
                Math.max(
                    squares[j] / Math.max(1, start[j + 1] - start[j]),
                    LEAST_VARIANCE * spread[j] * spread[j]))
        .toArray();
  }
}
