package org.rankwise.study.calibration;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.data.Table;
import org.rankwise.mcmc.gibbs.RankSearch;
import org.rankwise.model.Designs;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Scale;
import org.rankwise.prior.SidePrior;

/**
 * Makes a model whose prior does not depend on its responses, as simulation-based calibration
 * needs. Scaling and the rank search would both make it depend on them.
 */
public final class FixedPriorModel {
  private FixedPriorModel() {}

  /** A factor prior whose number of columns is no longer searched for. */
  private record Capped(FactorPrior prior, int cap) implements FactorPrior {
    @Override
    public OptionalInt rank() {
      return OptionalInt.of(cap);
    }

    @Override
    public Scale scale() {
      return prior.scale();
    }

    @Override
    public Scale columnScale() {
      return prior.columnScale();
    }

    @Override
    public double leftVariance(int predictors) {
      return prior.leftVariance(predictors);
    }

    @Override
    public SidePrior rowSide() {
      return prior.rowSide();
    }

    @Override
    public SidePrior columnSide() {
      return prior.columnSide();
    }

    @Override
    public String toString() {
      return prior + ", fixed at " + cap + " columns";
    }
  }

  /** Returns the model with no scaling, its predictors as prepared, and its first caps as ranks. */
  public static Model freeze(Model model) {
    Problem problem = Problem.of(model);
    int[] caps = RankSearch.firstCaps(problem);
    Map<String, Term> frozen = new HashMap<>();
    for (int t = 0; t < caps.length; t++) {
      WorkingTerm working = problem.terms().get(t);
      Term term = working.source();
      if (term.predictors().isPresent()) {
        Table x = term.predictors().get();
        Table prepared =
            Table.of(working.design().matrix()).withNames(x.rowNames(), x.columnNames());
        term =
            Terms.of(
                    term.name(), Designs.covariates(prepared), working.prior(), term.columnDesign())
                .on(term.rowSets(), term.columnSets());
      }
      frozen.put(
          term.name(),
          working.prior() instanceof FactorPrior factors && factors.rank().isEmpty()
              ? term.withPrior(new Capped(factors, caps[t]))
              : term);
    }
    return model.scaling(Scaling.NONE).mapTerms(term -> frozen.getOrDefault(term.name(), term));
  }
}
