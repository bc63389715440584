package org.rankwise.cli.similarity;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.options.ChainOptions;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.Heading;
import org.rankwise.cli.options.RunOptions;
import org.rankwise.data.BadInputException;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.similarity.Correction;
import org.rankwise.similarity.Correction.Method;
import org.rankwise.similarity.Measure;
import picocli.CommandLine.Option;

/** The options that choose and tune the method of rankwise similarity. */
@Heading("Method")
final class CorrectionOptions {
  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "auto (default), or one of the methods at the end of this help.")
  String method = "auto";

  @Option(
      names = "--measure",
      paramLabel = "NAME",
      description = "cosine (default), correlation, jaccard or inner-product.")
  @Nullable String measure;

  @Option(
      names = "--rank",
      paramLabel = "N",
      description = "The most columns of the smc methods, or the model's factors.")
  @Nullable Integer rank;

  @Option(
      names = "--lambda",
      paramLabel = "V",
      description = "The penalty of the smc methods. Default: the one that keeps the trace.")
  @Nullable Double lambda;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      description = "A matrix with a weight for each pair, for the smc methods.")
  @Nullable Path weights;

  @Option(
      names = "--stored",
      paramLabel = "N",
      description = "The onmc methods start from the first N items. Default: the complete ones.")
  @Nullable Integer stored;

  @Option(
      names = "--groups",
      split = ",",
      paramLabel = "STORED,NEW",
      hideParamSyntax = true,
      description = "The sizes of onmc-l's groups. Default: 1000,1000.")
  @Nullable List<Integer> groups;

  @Option(names = "--final-pass", description = "Ends with offmc, which makes any result valid.")
  boolean finalPass;

  @Option(
      names = "--tolerance",
      paramLabel = "V",
      description = "Where offmc and weighted fits stop. Default: 1e-6.")
  @Nullable Double tolerance;

  @Option(names = "--max-iterations", paramLabel = "N", description = "A cap on their iterations.")
  @Nullable Integer maxIterations;

  @Option(
      names = "--likelihood",
      paramLabel = "NAME",
      description = "The model's noise: gaussian (default) or student-t.")
  @Nullable String likelihood;

  /** Returns the method with all its options but the weights. */
  Correction correction(ChainOptions chains, RunOptions run) {
    Method named = Choices.parse("--method", method, Method.class);
    boolean samples = fillsHoles();
    chains.check(samples, "to --method model");
    boolean iterates = finalPass || (named != Method.MODEL && named != Method.PAIRWISE);
    Choices.refuseUnless(
        iterates, "--tolerance", tolerance, "to the methods that correct a matrix");
    Choices.refuseUnless(
        iterates, "--max-iterations", maxIterations, "to the methods that correct a matrix");
    Correction chosen = Correction.by(named).seed(run.seed).threads(run.threads);
    if (measure != null) {
      chosen = chosen.measure(Choices.parse("--measure", measure, Measure.class));
    }
    chosen = Choices.apply(chosen, "--rank", rank, Correction::rank);
    chosen = Choices.apply(chosen, "--lambda", lambda, Correction::lambda);
    chosen = Choices.apply(chosen, "--stored", stored, Correction::stored);
    chosen = Choices.apply(chosen, "--groups", groups, CorrectionOptions::inGroups);
    chosen = finalPass ? Choices.naming("--final-pass", chosen::finalPass) : chosen;
    chosen = Choices.apply(chosen, "--tolerance", tolerance, Correction::tolerance);
    chosen = Choices.apply(chosen, "--max-iterations", maxIterations, Correction::maxIterations);

    chosen = Choices.apply(chosen, "--likelihood", likelihood, CorrectionOptions::withNoise);
    return samples ? chosen.sampler(chains.applyTo(Mcmc.gibbs())) : chosen;
  }

  /** Tells whether the method may fit a model to the vectors. */
  boolean fillsHoles() {
    Method named = Choices.parse("--method", method, Method.class);
    return named == Method.AUTO || named == Method.MODEL;
  }

  private static Correction withNoise(Correction correction, String name) {
    Map<String, UnaryOperator<Correction>> laws = new TreeMap<>();
    laws.put("gaussian", UnaryOperator.identity());
    laws.put("student-t", usual -> usual.likelihood(Likelihoods.studentT()));
    return Choices.parse("It", name, laws).apply(correction);
  }

  private static Correction inGroups(Correction correction, List<Integer> sizes) {
    if (sizes.size() != 2) {
      throw new BadInputException("Give two sizes, as in 1000,500.");
    }
    return correction.groups(sizes.get(0), sizes.get(1));
  }
}
