package org.rankwise.variational.meanfield;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.EarlierFit;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.prior.FactorPrior;

/**
 * The variational distribution of one term, as a sum of rank-one components. Learned scales are
 * point estimates, as in empirical Bayes.
 */
final class TermComponents {
  /** The most refits that a candidate gets to earn its place. */
  private static final int TRIAL_STEPS = 15;

  final WorkingTerm working;
  final List<Component> components = new ArrayList<>();
  private final Cells cells;
  private final int[] rows;

  /** A component that is not yet in the model, and what it would add to the bound. */
  record Candidate(Component component, double gain) {}

  /** Makes the components of a term with a normal prior; a factor term starts with none. */
  TermComponents(Problem problem, WorkingTerm working) {
    this.working = working;
    cells = problem.cells();
    rows = working.rows().indices();
    double variance = Math.exp(2 * working.logScaleCentre());
    DMatrixRMaj across = working.columnDesign();
    if (across != null) {
      components.add(
          new Component(
              new FreeFactor(working.rows(), cells.rows(), variance),
              new FixedFactor(across.data),
              rows));
    } else if (!isFactored()) {
      DMatrixRMaj design = working.design().matrix();
      for (int k = 0; k < design.numCols; k++) {
        components.add(
            new Component(
                new FixedFactor(Matrices.column(design, k)),
                new FreeFactor(working.columns(), cells.columns(), variance),
                rows));
      }
    }
  }

  boolean isFactored() {
    return working.prior() instanceof FactorPrior;
  }

  /** Tells whether components come and go as the bound dictates. */
  boolean learnsRank() {
    return working.prior() instanceof FactorPrior prior
        && (prior.columnScale().isLearned() || prior.scale().isLearned());
  }

  boolean hasRoom() {
    return working.prior() instanceof FactorPrior prior
        && components.size() < prior.rank().orElse(working.rankLimit())
        && (working.design().isIdentity() || working.design().spectrum().squares().length > 0);
  }

  /** Fits a new component of a factor term to the residuals, without adding it. */
  Candidate propose(Residuals residuals, Rng rng) {
    FactorPrior prior = (FactorPrior) working.prior();
    double leftVariance = prior.leftVariance(working.design().predictors());
    double rightSd = Math.exp(working.logScaleCentre()) * prior.columnScale().value();
    Factor left =
        working.design().isIdentity()
            ? new FreeFactor(working.rows(), cells.rows(), leftVariance)
            : new DesignFactor(working.design(), leftVariance);
    Component component =
        new Component(
            left, new FreeFactor(working.columns(), cells.columns(), rightSd * rightSd), rows);
    component.aim(residuals, rng);
    double gain = component.refit(residuals);
    for (int step = 0; step < TRIAL_STEPS; step++) {
      component.balance(learnsRank());
      double before = gain;
      gain = component.refit(residuals);
      if (gain - before < 1e-3 * Math.abs(gain)) {
        break;
      }
    }
    return new Candidate(component, gain);
  }

  /** Starts a low-rank term that learns its rank at an earlier fit's components. */
  void startAt(EarlierFit earlier, Residuals residuals) {
    if (!(working.prior() instanceof FactorPrior prior
        && learnsRank()
        && working.design().isIdentity())) {
      return;
    }
    double length = Math.sqrt(prior.leftVariance(1) * rows.length);
    earlier
        .components(working, prior.rank().orElse(working.rankLimit()))
        .ifPresent(
            svd -> {
              for (int k = 0; k < svd.values().length; k++) {
                double size = svd.values()[k] / length;
                FreeFactor left =
                    new FreeFactor(working.rows(), cells.rows(), prior.leftVariance(1));
                FreeFactor right =
                    new FreeFactor(
                        working.columns(), cells.columns(), size * size / working.columns().size());
                left.startAt(Matrices.column(svd.left(), k), length);
                right.startAt(Matrices.column(svd.right(), k), size);
                accept(new Component(left, right, rows), residuals);
              }
            });
  }

  void accept(Component component, Residuals residuals) {
    components.add(component);
    residuals.add(-1, rows, component.left(), component.right());
  }

  /** Refits every component in turn, dropping any that no longer raises the bound. */
  void refit(Residuals residuals) {
    List<Component> earlier = List.copyOf(components);
    components.clear();
    for (Component component : earlier) {
      residuals.add(1, rows, component.left(), component.right());
      if (isFactored()) {
        component.balance(learnsRank());
      }
      if (component.refit(residuals) > 0 || !learnsRank()) {
        accept(component, residuals);
      }
    }
    if (!isFactored() && working.prior().scale().isLearned()) {
      List<Factor> free =
          components.stream()
              .map(component -> component.left().count() > 0 ? component.left() : component.right())
              .toList();
      double variance =
          free.stream().mapToDouble(Factor::squares).sum()
              / free.stream().mapToInt(Factor::count).sum();
      free.forEach(margin -> margin.priorVariance = variance);
    }
  }
}
