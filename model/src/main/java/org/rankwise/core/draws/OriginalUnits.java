package org.rankwise.core.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.problem.ColumnUnits;
import org.rankwise.core.problem.Links;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.Preparation;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.TermShape;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.data.Partition;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.model.Model;
import org.rankwise.prior.EffectPrior;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Scale;

/** Turns parameters in working units into a {@link Draw} in the data's own units. */
public final class OriginalUnits {
  private final Problem problem;
  private final List<Factors> terms = new ArrayList<>();
  private final double[] variances;
  private final int intercept;

  /** What is taken off each column's cutpoints, and what then multiplies all of that column. */
  private final double[] shifts;

  private final double[] factors;

  private OriginalUnits(
      Problem problem, List<Factors> working, double[] workingVariances, boolean sampled) {
    this.problem = problem;
    double[] scale = problem.units().scale();
    double[] level = problem.units().centre().clone();
    Model model = problem.model();
    // The row effects then give up their mean too, so that the intercept is a typical row's level.
    boolean centres =
        sampled && model.terms().stream().anyMatch(term -> TermShape.isCentred(term, model));
    for (int t = 0; t < working.size(); t++) {
      WorkingTerm term = problem.terms().get(t);
      Factors own =
          term.design().isIdentity()
              ? inOriginalRows(withUnitRows(term, working.get(t)))
              : perOriginalPredictor(term.units(), working.get(t));
      own = new Factors(own.left(), Matrices.scaleRows(own.right(), scale));
      boolean ofRows = TermShape.hasRowFactors(term.source()) && TermShape.isLevel(term.source());
      terms.add(
          centres && (ofRows || TermShape.isCentred(term.source(), model))
              ? centred(own, level)
              : own);
      if (term.source().predictors().isPresent()) {
        double[] atCentre = own.combine(term.units().centre());
        Arrays.setAll(level, j -> level[j] - atCentre[j]);
      }
    }
    intercept =
        Preparation.wholeIntercept(problem.model())
            .map(problem.model().terms()::indexOf)
            .orElse(-1);
    if (intercept >= 0) {
      DMatrixRMaj levels = Matrices.transpose(terms.get(intercept).matrix());
      Arrays.setAll(levels.data, j -> levels.data[j] + level[j]);
      terms.set(intercept, new Factors(null, levels));
    }
    variances = new double[workingVariances.length];
    Arrays.setAll(
        variances,
        varianceIndex ->
            workingVariances[varianceIndex] * Math.pow(problem.varianceScale(varianceIndex), 2));
    shifts = new double[scale.length];
    factors = Matrices.filled(scale.length, 1, 1).data;
    if (problem.parameters().hasCutpoints()) {
      identifyLatentScales();
    }
  }

  /** Converts one value of the parameters. The result shares no array with the arguments. */
  public static Draw convert(Problem problem, List<Factors> working, double[] variances) {
    return convert(problem, working, variances, Hyperparameters.NONE);
  }

  /** Converts the named blocks too. */
  public static Draw convert(
      Problem problem, List<Factors> working, double[] variances, Hyperparameters learned) {
    OriginalUnits units =
        new OriginalUnits(problem, working, variances, !learned.scales().isEmpty());
    List<ParameterBlock> blocks =
        new ArrayList<>(
            problem.parameters().named(learned.likelihood(), units.shifts, units.factors));
    for (int t = 0; t < learned.scales().size(); t++) {
      units.scaleBlock(problem.terms().get(t), learned.scales().get(t)).ifPresent(blocks::add);
    }
    for (int t = 0; t < working.size(); t++) {
      if (units.hasRowMean(problem.terms().get(t))) {
        blocks.add(units.meanBlock(t));
      }
    }
    blocks.addAll(learned.sides());
    return new Draw(List.copyOf(units.terms), units.variances, List.copyOf(blocks));
  }

  /**
   * A value that is seen only through cutpoints gets an intercept of 0 and, if its noise is
   * learned, a residual sd of 1. The data fix the noise plus the row factors far better than
   * either.
   */
  private void identifyLatentScales() {
    Model model = problem.model();
    Draw raw = new Draw(terms, variances);
    for (int j = 0; j < factors.length; j++) {
      Likelihood own = model.likelihood().ofColumn(j);
      if (Links.hasCutpoints(own)) {
        if (own.noise().knownVariance().isEmpty() && !(own instanceof LinkLikelihood)) {
          factors[j] = 1 / Math.sqrt(variances[j] + raw.latentVariance(model, j));
        }
        if (intercept >= 0) {
          shifts[j] = terms.get(intercept).right().data[j];
          terms.get(intercept).right().data[j] = 0;
        }
      }
    }
    terms.replaceAll(term -> new Factors(term.left(), Matrices.scaleRows(term.right(), factors)));
    Arrays.setAll(
        variances,
        varianceIndex ->
            variances[varianceIndex] * Math.pow(factors[varianceIndex % factors.length], 2));
  }

  /**
   * The sd of independent normal entries is given in the responses' units, and any other scale as
   * the prior has it. Those of the basic terms are left out of the stopping rule, which sees their
   * effect.
   */
  private Optional<ParameterBlock> scaleBlock(WorkingTerm term, double[] scales) {
    Optional<Scale> byColumn = TermShape.normalColumns(term.prior());
    boolean learned =
        term.prior().scale().isLearned() || byColumn.filter(Scale::isLearned).isPresent();
    if (byColumn.isEmpty()) {
      return Optional.of(
              new ParameterBlock(
                  term.name() + ".prior_scale", List.of(), List.of(), scales.clone(), false))
          .filter(block -> learned);
    }
    // A new group's effects are drawn with this sd, so it is kept even if it is fixed.
    if (!learned && !term.design().isGrouped()) {
      return Optional.empty();
    }
    double[] units = new double[factors.length];
    Arrays.setAll(units, j -> problem.units().scale()[j] * factors[j]);
    boolean byResponse = term.columnDesign() == null;
    double[] scale = problem.units().scale();
    boolean single =
        scales.length == 1
            && (!byResponse
                || (!problem.parameters().hasCutpoints()
                    && StatUtils.min(scale) == StatUtils.max(scale)));
    double[] values = new double[single ? 1 : byResponse ? units.length : scales.length];
    double typical = StatUtils.mean(units);
    Partition sets = term.columns().partition();
    for (int j = 0; j < values.length; j++) {
      boolean absent = byResponse && !single && !term.columns().has(sets.setOf(j));
      values[j] =
          absent
              ? Double.NaN
              : scales[scales.length == 1 ? 0 : j] * (byResponse ? units[j] : typical);
    }
    return Optional.of(
        new ParameterBlock(
            ParameterBlock.scaleOf(term.name()),
            List.of(),
            single ? List.of() : TermShape.columnNames(term.source(), problem.model().responses()),
            values,
            !TermShape.isBasic(term.source()) || term.prior() instanceof EffectPrior));
  }

  /** A side prior knows only the fitted rows, so a new row takes their mean from them. */
  private boolean hasRowMean(WorkingTerm term) {
    return term.design().isIdentity()
        && term.rows().partition().count() == 1
        && term.rows().size() > 1
        && term.prior() instanceof FactorPrior prior
        && !hasStandardRows(term, prior);
  }

  private boolean hasStandardRows(WorkingTerm term, FactorPrior prior) {
    return TermShape.isStandard(prior.rowSide())
        || TermShape.isCentred(term.source(), problem.model());
  }

  /** Takes the row factors' means out of a term, and adds what they gave to each column's level. */
  private static Factors centred(Factors own, double[] level) {
    DMatrixRMaj left = own.features(null).copy();
    DMatrixRMaj ones = Matrices.filled(left.numRows, 1, 1);
    DMatrixRMaj means = Matrices.scaled(Dense.inner(ones, left), 1.0 / left.numRows);
    Dense.addTimes(-1, ones, means, left);
    double[] given = Matrices.timesVector(own.right(), means.data);
    Arrays.setAll(level, j -> level[j] + given[j]);
    return new Factors(left, own.right());
  }

  private ParameterBlock meanBlock(int term) {
    Factors own = terms.get(term);
    int rows = problem.cells().rows();
    return new ParameterBlock(
        ParameterBlock.meanOf(problem.terms().get(term).name()),
        List.of(),
        problem.model().responses().columnNames(),
        own.combine(Matrices.filled(rows, 1, 1.0 / rows).data),
        false);
  }

  private Factors inOriginalRows(Factors own) {
    for (double scale : problem.preparation().rowScale()) {
      if (scale != 1) {
        return new Factors(
            Matrices.scaleRows(own.features(null), problem.rowScales()), own.right());
      }
    }
    return own;
  }

  private static Factors perOriginalPredictor(ColumnUnits units, Factors factors) {
    double[] inverse = new double[units.scale().length];
    Arrays.setAll(inverse, k -> units.flat().get(k) ? 0 : 1 / units.scale()[k]);
    DMatrixRMaj left = factors.left();
    return left == null
        ? new Factors(null, Matrices.scaleColumns(factors.right(), inverse))
        : new Factors(Matrices.scaleRows(left, inverse), factors.right());
  }

  /**
   * A new row's factors are N(0, I). Unless the prior says so, they are given the fitted ones'
   * spread.
   */
  private Factors withUnitRows(WorkingTerm term, Factors factors) {
    DMatrixRMaj left = factors.left();
    if (left != null && term.prior() instanceof FactorPrior prior && hasStandardRows(term, prior)) {
      double sd = Math.sqrt(prior.leftVariance(1));
      return new Factors(Matrices.scaled(left, 1 / sd), Matrices.scaled(factors.right(), sd));
    }
    if (left != null && (term.columnDesign() != null || term.prior() instanceof FactorPrior)) {
      double[] spreads =
          IntStream.range(0, left.numCols)
              .mapToObj(k -> Matrices.column(left, k))
              .mapToDouble(
                  own ->
                      hasRowMean(term)
                          ? StatUtils.populationVariance(own)
                          : StatUtils.sumSq(own) / term.rows().size())
              .map(Math::sqrt)
              .toArray();
      return new Factors(
          Matrices.scaleColumns(
              left, Arrays.stream(spreads).map(own -> own > 0 ? 1 / own : 0).toArray()),
          Matrices.scaleColumns(factors.right(), spreads));
    }
    Svd svd = Dense.svd(left == null ? factors.matrix() : left);
    double root = Math.sqrt(svd.left().numRows);
    DMatrixRMaj axes = Matrices.scaled(Matrices.scaleColumns(svd.right(), svd.values()), 1 / root);
    return new Factors(
        Matrices.scaled(svd.left(), root),
        left == null ? axes : Dense.times(factors.right(), axes));
  }
}
