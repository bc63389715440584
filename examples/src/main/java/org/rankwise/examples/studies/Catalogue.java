package org.rankwise.examples.studies;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.rankwise.data.BadInputException;
import org.rankwise.examples.augmented.AugmentedStudies;
import org.rankwise.examples.calibration.PlantedFaults;
import org.rankwise.examples.calibration.ShippedSamplers;
import org.rankwise.examples.compare.LikelihoodChoice;
import org.rankwise.examples.effects.DebiasedStudies;
import org.rankwise.examples.effects.SpilloverStudies;
import org.rankwise.examples.effects.TwoStepStudy;
import org.rankwise.examples.layers.CossStudy;
import org.rankwise.examples.layers.ManifoldStudy;
import org.rankwise.examples.layers.SessStudy;
import org.rankwise.examples.layers.SparseSvdStudy;
import org.rankwise.examples.linked.Brca;
import org.rankwise.examples.linked.LinkedGrid;
import org.rankwise.examples.linked.LinkedPair;
import org.rankwise.examples.linked.SingleMatrix;
import org.rankwise.examples.missingness.Coat;
import org.rankwise.examples.missingness.DiscreteStudies;
import org.rankwise.examples.missingness.RatingStudies;
import org.rankwise.examples.panels.DesignStudy;
import org.rankwise.examples.panels.LowRankStudies;
import org.rankwise.examples.panels.SmokingStudy;
import org.rankwise.examples.quasibayes.Galaxy;
import org.rankwise.examples.quasibayes.Simulations;
import org.rankwise.examples.quasibayes.Tempering;
import org.rankwise.examples.robustrank.OutlierStudy;
import org.rankwise.examples.robustrank.ScreeningStudy;
import org.rankwise.examples.robustrank.StabilityStudy;
import org.rankwise.examples.robustrank.VaryingStudy;
import org.rankwise.examples.similarity.SimilarityStudies;
import org.rankwise.examples.sparse.JrrsStudy;
import org.rankwise.examples.sparse.SrrrStudies;
import org.rankwise.examples.sparse.TwoWayStudy;
import org.rankwise.study.Study;

/** The built-in studies, by name. */
public final class Catalogue {
  /**
   * A named study.
   *
   * @param study makes it, given the folder of real data sets, which simulations ignore
   */
  public record Entry(String name, String title, Function<Path, Study<?>> study) {}

  private static final List<Entry> ENTRIES =
      List.of(
          simulated("quasi-bayes-1", "Regression with missing responses", Simulations::settingOne),
          simulated("quasi-bayes-2", "A larger regression", Simulations::settingTwo),
          simulated("quasi-bayes-3", "Coefficients near low rank", Simulations::settingThree),
          simulated("quasi-bayes-4", "Heavy-tailed noise", Simulations::settingFour),
          simulated("quasi-bayes-tempering", "Tempering and coverage", Tempering::study),
          new Entry("quasi-bayes-galaxy", "COMBO-17 galaxies (needs data)", Galaxy::study),
          simulated("sparse-rrr", "Sparse reduced-rank regression", SrrrStudies::simulation),
          new Entry("sparse-rrr-yeast", "The yeast cell cycle (needs data)", SrrrStudies::yeast),
          simulated("joint-selection", "Joint rank and row selection", JrrsStudy::study),
          simulated("two-way", "Selecting predictors and responses", TwoWayStudy::study),
          simulated("robust-rrr", "Outlying rows of high leverage", OutlierStudy::study),
          simulated(
              "stability-rank", "The rank by stability and by criteria", StabilityStudy::study),
          simulated("subspace-screening", "Screening the nuclear-norm path", ScreeningStudy::study),
          simulated("varying-coefficient", "Effects that vary along an index", VaryingStudy::study),
          simulated("sparse-svd-1", "One bicluster", SparseSvdStudy::biclustering),
          simulated("sparse-svd-3", "Three sparse layers", SparseSvdStudy::regression),
          simulated("sess", "Sparse factors of many responses", SessStudy::study),
          simulated("coss", "Noisy and missing predictors", CossStudy::study),
          simulated("manifold", "Co-sparse factors of high rank", ManifoldStudy::study),
          simulated("linked-single", "EVB for one matrix", SingleMatrix::study),
          simulated("linked-pair", "Two matrices with the same columns", LinkedPair::study),
          simulated("linked-grid", "A 2 x 2 grid of matrices", LinkedGrid::study),
          new Entry("linked-brca", "Three views of breast tumours (needs data)", Brca::study),
          simulated(
              "augmented-rrr",
              "Regression beside hidden structure",
              AugmentedStudies::hiddenStructure),
          simulated(
              "augmented-cohorts",
              "Shared and cohort-specific effects",
              AugmentedStudies::twoCohorts),
          simulated(
              "augmented-imputation", "Imputation across cohorts", AugmentedStudies::imputation),
          new Entry(
              "panel-smoking",
              "Placebo effects on cigarette sales (needs data)",
              SmokingStudy::study),
          simulated(
              "panel-designs", "The default panel model on unlike panels", DesignStudy::study),
          simulated("panel-recovery", "SCAD against the nuclear norm", LowRankStudies::recovery),
          simulated(
              "panel-variance",
              "The variance of a completed panel's effect",
              LowRankStudies::variance),
          simulated(
              "spillover",
              "Effects in clusters with missing confounders",
              SpilloverStudies::doublyRobust),
          simulated(
              "spillover-multiply", "Several candidate models", SpilloverStudies::multiplyRobust),
          simulated(
              "debiased", "Intervals for a partly observed matrix", DebiasedStudies::intervals),
          simulated(
              "debiased-alphas", "False discoveries of the alpha test", DebiasedStudies::alphas),
          simulated("two-step", "Completion with row and column covariates", TwoStepStudy::study),
          simulated("propensities", "Estimating who rates what", RatingStudies::propensities),
          simulated(
              "weighted-completion",
              "Completion under informative holes",
              RatingStudies::completion),
          new Entry("coat", "Self-selected ratings of coats (needs data)", Coat::study),
          simulated("binary", "Bernoulli against clipped Gaussian", DiscreteStudies::binary),
          simulated("counts", "Poisson, negative binomial and Gaussian", DiscreteStudies::counts),
          simulated(
              "similarity-factorization",
              "Penalised factors of a similarity matrix",
              SimilarityStudies::factorisation),
          simulated(
              "similarity-online", "Similarities of arriving items", SimilarityStudies::online),
          simulated(
              "similarity-shapes",
              "Similarities when the model is wrong",
              SimilarityStudies::shapes),
          new Entry(
              "similarity-real",
              "Similarities of real vectors (needs data)",
              SimilarityStudies::real),
          simulated(
              "loo-likelihood", "Choosing a likelihood by leave-one-out", LikelihoodChoice::study),
          simulated(
              "calibration", "Every exact sampler, prior and likelihood", ShippedSamplers::study),
          simulated("calibration-faults", "Wrong kernels, which must fail", PlantedFaults::study));

  private Catalogue() {}

  /** Returns every entry. No data are read. */
  public static List<Entry> entries() {
    return ENTRIES;
  }

  /** Makes the study of this name, reading any real data that it needs from under a folder. */
  public static Study<?> study(String name, Path data) {
    for (Entry entry : ENTRIES) {
      if (entry.name.equals(name)) {
        return entry.study.apply(data);
      }
    }
    String names = ENTRIES.stream().map(Entry::name).collect(Collectors.joining(", "));
    throw new BadInputException("There is no study '" + name + "'. Choose from: " + names + ".");
  }

  private static Entry simulated(String name, String title, Supplier<Study<?>> study) {
    return new Entry(name, title, data -> study.get());
  }
}
