package org.rankwise.method.catalogue;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.rankwise.debiased.Debiased;
import org.rankwise.fit.Engine;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.panel.PanelEstimator;
import org.rankwise.recipe.Cohorts;
import org.rankwise.recipe.Corruption;
import org.rankwise.recipe.LayeredRegression;
import org.rankwise.recipe.Recipe;
import org.rankwise.recipe.RobustAndRank;
import org.rankwise.recipe.SparseRegression;
import org.rankwise.recipe.TwoStep;
import org.rankwise.similarity.Correction;
import org.rankwise.spillover.Spillover;
import org.rankwise.variational.VariationalBayes;

/** The content of the {@link MethodCatalogue}: one line a method. */
final class Entries {
  private static final String OURS = "Rankwise";

  private final List<MethodCatalogue.Item> items = new ArrayList<>();

  private Entries() {}

  static List<MethodCatalogue.Item> all() {
    Entries entries = new Entries();
    entries.addRegressions();
    entries.addLayeredAndRobustRegressions();
    entries.addCompletions();
    entries.addDecompositions();
    entries.addEffects();
    entries.addSimilarities();
    return List.copyOf(entries.items);
  }

  /** Adds the engines that serve every task of a table. */
  private void addEngines(String task, String defaultModel) {
    new Section(task, Mcmc.class)
        .add("auto", "The one that suits the model", OURS, Mcmc::gibbs)
        .add("gibbs", defaultModel, OURS, Mcmc::gibbs)
        .add("nuts", "Any model with a gradient", "Hoffman and Gelman", Mcmc::nuts)
        .add("mala", "Spectral Student prior, tempered loss", "Mai and Alquier", Mcmc::mala)
        .add("lmc", "The same, without the Metropolis step", "Mai and Alquier", Mcmc::lmc);
    new Section(task, VariationalBayes.class)
        .add("vb", "Mean-field approximation to a factor model", OURS, VariationalBayes::meanField);
    new Section(task, PosteriorMode.class)
        .add("map", "The mode of a declared model", OURS, PosteriorMode::solver);
  }

  private void addRegressions() {
    addEngines("regress", "Low-rank regression and residual factors, ranks learned");
    new Section("regress", Recipe.class)
        .add(
            "arrr",
            "Nuclear norms on coefficients and hidden structure",
            "Wang and Lock",
            Recipe::augmentedRrr);
    new Section("regress", Cohorts.class)
        .add(
            "mrrr",
            "Shared and cohort-specific coefficients",
            "Wang and Lock",
            Recipe::augmentedRrr)
        .add("marrr", "The same, with hidden structure", "Wang and Lock", Recipe::augmentedRrr);
    new Section("regress", SparseRegression.class)
        .add(
            "rrr",
            "Least squares under a rank that a rule chooses",
            "Bunea, She and Wegkamp",
            SparseRegression::rrr)
        .add(
            "srrr",
            "Group lasso on predictors, limited rank",
            "Chen and Huang",
            SparseRegression::srrr)
        .add(
            "adaptive-srrr",
            "The same, with adaptive weights",
            "Chen and Huang",
            SparseRegression::adaptiveSrrr)
        .add(
            "jrrs",
            "Joint selection of rank and predictors",
            "Bunea, She and Wegkamp",
            SparseRegression::jrrs)
        .add(
            "two-way",
            "Sparse in predictors and in responses",
            "Ma, Ma and Sun",
            SparseRegression::twoWay);
  }

  private void addLayeredAndRobustRegressions() {
    new Section("regress", LayeredRegression.class)
        .add(
            "sparse-svd",
            "Sparse singular vectors, layer by layer",
            "Chen, Chan and Stenseth",
            LayeredRegression::sparseSvd)
        .add(
            "sess",
            "Sequential sparse factors by the scaled lasso",
            "Zheng, Li, Wu and Wang",
            LayeredRegression::sess)
        .add(
            "coss",
            "Sparse factors with noisy or missing predictors",
            "Wu, Zheng, Li and Zhang",
            () -> LayeredRegression.coss(Corruption.none()))
        .add(
            "manifold",
            "Sparse orthogonal factors, fitted together",
            "Yoshikawa and Kawano",
            LayeredRegression::manifold);
    new Section("regress", RobustAndRank.class)
        .add(
            "robust",
            "Limited rank, with outlying rows or cells",
            "She and Chen",
            RobustAndRank::robust)
        .add(
            "stars",
            "The rank that is stable across subsamples",
            "Wen, Wang and Jiang",
            RobustAndRank::stars)
        .add("nuclear", "The nuclear-norm path, screened", "Zhou and Zhao", RobustAndRank::nuclear)
        .add("varying", "Coefficients that vary along an index", "Lian and Ma");
  }

  private void addCompletions() {
    addEngines("complete", "Low-rank completion, rank learned");
    new Section("complete", Recipe.class)
        .add(
            "soft-impute",
            "Nuclear-norm completion",
            "Mazumder, Hastie and Tibshirani",
            Recipe::softImpute)
        .add(
            "hard-impute",
            "Completion under a limited rank",
            "Mazumder, Hastie and Tibshirani",
            Recipe::hardImpute)
        .add("evb", "Empirical variational Bayes shrinkage", "Lock", Recipe::evb);
    new Section("complete", Debiased.class)
        .add(
            "debiased",
            "Two least-squares passes, with intervals",
            "Choi and Kwon",
            Recipe::debiased);
    new Section("complete", TwoStep.class)
        .add(
            "two-step",
            "Row and column covariates, plus low rank",
            "Sun",
            () -> TwoStep.completion().recipe());
  }

  private void addDecompositions() {
    addEngines("decompose", "Linked modules, with intervals");
    new Section("decompose", Recipe.class)
        .add(
            "ev-bidifac",
            "Linked modules under empirical Bayes shrinkage",
            "Lock",
            Recipe::evBidifac)
        .add(
            "bidifac",
            "Linked modules under nuclear norms",
            "Lock, Park and Hoadley",
            Recipe::bidifac)
        .add("unifac", "The same, for blocks linked on one side", "Park and Lock", Recipe::bidifac);
  }

  private void addEffects() {
    new Section("panel", PanelEstimator.class)
        .add("auto", "The same as gibbs", OURS)
        .add("gibbs", "Two-way effects, factors and serial noise", OURS)
        .add("did", "Two-way fixed effects", "Kim")
        .add("nuclear", "Fixed effects and a nuclear norm", "Athey et al.")
        .add("scad", "Fixed effects and SCAD on singular values", "Kim")
        .add("mcp", "Fixed effects and MCP on singular values", "Kim")
        .add("farias", "A nuclear-norm fit with its bias removed", "Farias, Li and Peng")
        .add("synthetic-control", "A mixture of never-treated units", "Abadie et al.")
        .add("two-step", "Unit and period covariates, plus low rank", "Sun")
        .add("debiased", "Effects of a treatment given at random over time", "Choi and Kwon");
    new Section("spillover", Spillover.class)
        .add("auto", "The same as doubly-robust", OURS)
        .add("weighting", "Inverse joint propensities in clusters", "Sun")
        .add("regression", "An outcome model, with tilted missing confounders", "Sun")
        .add("doubly-robust", "Both together", "Sun")
        .add("multiply-robust", "Weights calibrated on several models", "Sun");
  }

  private void addSimilarities() {
    new Section("similarity", Correction.class)
        .add("auto", "The one that suits the input", OURS)
        .add("model", "Completed vectors, with intervals", OURS)
        .add("pairwise", "Similarities over shared features", "Yu, Zeng, Mao and Li")
        .add("offmc", "The nearest valid similarity matrix", "Yu, Zeng, Mao and Li")
        .add("onmc-s", "Correction one item at a time", "Yu, Zeng, Mao and Li")
        .add("onmc-b", "Correction of a batch", "Yu, Zeng, Mao and Li")
        .add("onmc-l", "Correction in groups, for many items", "Yu, Zeng, Mao and Li")
        .add("smcnn", "A factorisation under the nuclear norm", "Ma, Yu, Chen and Zhang")
        .add("smcnmf", "The same, less the Frobenius norm", "Ma, Yu, Chen and Zhang")
        .add("smc-f", "A factorisation under a ridge", "Ma, Yu, Chen and Zhang");
  }

  /** Adds methods that share their task and their class. */
  private final class Section {
    private final String task;
    private final Class<?> api;

    Section(String task, Class<?> api) {
      this.task = task;
      this.api = api;
    }

    Section add(String name, String description, String source) {
      items.add(new MethodCatalogue.Item(task, name, description, source, api, null));
      return this;
    }

    Section add(String name, String description, String source, Supplier<Engine> engine) {
      items.add(new MethodCatalogue.Item(task, name, description, source, api, engine));
      return this;
    }
  }
}
