package org.rankwise.examples.similarity;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.apache.commons.rng.sampling.distribution.TSampler;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.examples.simulation.RealData;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.similarity.Correction;
import org.rankwise.similarity.Correction.Method;
import org.rankwise.study.Study;

/** The papers' corrections and the model, on simulated and on real vectors. */
public final class SimilarityStudies {
  private static final String METRICS =
      """
      The model has one chain, with 150 sweeps of warm-up and 250 draws. Metrics:
        error      the squared error of the cosines, over that of the raw pairwise ones
        recall     the share of an incomplete item's nearest fifth that is found
        psd        whether the result is positive semi-definite
        coverage   the share of the model's 95% intervals that hold the true cosine
      """;
  private static final String FACTORISATION =
      """
      240 vectors of 200 features, of rank 5 plus noise of sd 0.3. The last 40 lose the percentage
      of their features that names the setting. The methods with a penalty in their name have rank
      20; smcnn has its defaults. The figures beside the means are from a separate implementation.
      """;
  private static final String ONLINE =
      """
      90 vectors of 100 features, of rank 5 plus noise of sd 0.3. The last 30 lose the percentage of
      their features that names the setting. onmc-l has groups of 30 and 15. The figures beside the
      means are from a separate implementation.
      """;
  private static final String SHAPES =
      """
      80 vectors of 60 features, unlike those that the model assumes. The last 40 lose half.
        decay      full rank, with singular values that fall as 1 / k
        noise      independent normal features
        sizes      rank 5 plus noise, each vector times a log-normal size of log sd 1
        heavy      rank 5 plus Student-t noise with 3 degrees of freedom
        binary     ones where rank 5 plus noise exceeds 0.5, and else zeros
      """;
  private static final String REAL =
      """
      100 random items of real data, with at most 100 random features. The last 50 lose half.
      Items are genes (yeast, by binding or by time course), galaxies or breast tumours.
      """;

  private SimilarityStudies() {}

  /** Returns the study of the penalised factorisations. */
  public static Study<?> factorisation() {
    List<Integer> percents = List.of(70, 80, 90);
    Study<Items> study = nearRankFive(FACTORISATION, 240, 200, 200, percents);
    Correction nuclear = Correction.by(Method.SMCNN).rank(20);
    Correction difference = Correction.by(Method.SMCNMF).rank(20);
    study = add(study, "smcnn-0.001", nuclear.lambda(0.001), 0.864, 0.795, 0.704);
    study = add(study, "smcnmf-0.001", difference.lambda(0.001), 0.864, 0.795, 0.704);
    study = add(study, "smcnn-1", nuclear.lambda(1), 0.780, 0.720, 0.649);
    study = add(study, "smcnmf-1", difference.lambda(1), 0.783, 0.724, 0.654);
    return withDefaults(study, Method.SMCNN, Method.OFFMC, Method.ONMC_S);
  }

  /** Returns the study of the projections. */
  public static Study<?> online() {
    Study<Items> study = nearRankFive(ONLINE, 90, 100, 60, List.of(20, 50, 80));
    study = add(study, "offmc", Correction.by(Method.OFFMC), 0.890, 0.748, 0.413);
    study = add(study, "onmc-s", Correction.by(Method.ONMC_S), 0.883, 0.719, 0.382);
    study = add(study, "onmc-b", Correction.by(Method.ONMC_B), 0.909, 0.781, 0.480);
    study = add(study, "onmc-l", Correction.by(Method.ONMC_L).groups(30, 15));
    return withDefaults(study, Method.SMCNN);
  }

  /** Returns the study of vectors for which the model is wrong. */
  public static Study<?> shapes() {
    Study<Items> study = Study.of(SHAPES + METRICS);
    for (String shape : List.of("decay", "noise", "sizes", "heavy", "binary")) {
      study = study.setting(shape, random -> Items.hiding(shaped(shape, random), 40, 0.5, random));
    }
    return withDefaults(study, Method.SMCNN, Method.OFFMC, Method.ONMC_S);
  }

  /** Returns the study of real vectors, which it reads from under a data folder. */
  public static Study<?> real(Path data) {
    Map<String, DMatrixRMaj> sets = new LinkedHashMap<>();
    sets.put("binding", RealData.matrix(data, "yeast", "x"));
    sets.put("time-course", RealData.matrix(data, "yeast", "y"));
    sets.put("galaxies", RealData.matrix(data, "galaxy", "x"));
    for (String view : List.of("expression", "methylation")) {
      sets.put(view, CommonOps_DDRM.transpose(RealData.matrix(data, "brca", view), null));
    }
    Study<Items> study = Study.of(REAL + METRICS);
    for (Map.Entry<String, DMatrixRMaj> set : sets.entrySet()) {
      study =
          study.setting(
              set.getKey(), random -> Items.hiding(part(set.getValue(), random), 50, 0.5, random));
    }
    return withDefaults(study, Method.SMCNN, Method.OFFMC, Method.ONMC_S);
  }

  private static Study<Items> nearRankFive(
      String description, int items, int features, int complete, List<Integer> percents) {
    Study<Items> study = Study.of(description + METRICS);
    for (int percent : percents) {
      study =
          study.setting(
              Integer.toString(percent),
              random ->
                  Items.hiding(
                      Items.nearRankFive(items, features, random),
                      complete,
                      percent / 100.0,
                      random));
    }
    return study;
  }

  private static Study<Items> withDefaults(Study<Items> study, Method... methods) {
    Study<Items> longer = study;
    for (Method method : methods) {
      longer = add(longer, method.label(), Correction.by(method));
    }
    Mcmc brief = Mcmc.gibbs().chains(1).warmup(150).draws(250);
    return add(longer, "model", Correction.by(Method.MODEL).sampler(brief));
  }

  /** Adds a method, with its expected error in each setting if that is known. */
  private static Study<Items> add(
      Study<Items> study, String name, Correction correction, double... errors) {
    Study<Items> longer = study.method(name, (items, seed) -> items.score(correction, seed));
    for (int k = 0; k < errors.length; k++) {
      longer = longer.published(study.settings().get(k), name, "error", errors[k]);
    }
    return longer;
  }

  private static DMatrixRMaj shaped(String shape, UniformRandomProvider random) {
    int items = 80;
    int features = 60;
    DMatrixRMaj vectors;
    switch (shape) {
      case "decay" -> {
        DMatrixRMaj scores = Simulate.normals(items, features, random);
        Arrays.setAll(scores.data, k -> scores.data[k] / (k % features + 1));
        vectors =
            CommonOps_DDRM.multTransB(
                scores, Simulate.orthonormal(features, features, random), null);
      }
      case "sizes" -> {
        vectors = Items.nearRankFive(items, features, random);
        CommonOps_DDRM.multRows(
            Arrays.stream(Simulate.normals(items, 1, random).data).map(Math::exp).toArray(),
            vectors);
      }
      case "heavy" -> {
        vectors = Simulate.factorProduct(items, features, 5, 1 / Math.sqrt(5), random);
        CommonOps_DDRM.addEquals(
            vectors, 0.3, Simulate.entries(items, features, TSampler.of(random, 3)));
      }
      case "binary" -> {
        DMatrixRMaj latent = Items.nearRankFive(items, features, random);
        Arrays.setAll(latent.data, k -> latent.data[k] > 0.5 ? 1 : 0);
        vectors = latent;
      }
      default -> vectors = Simulate.normals(items, features, random);
    }
    return vectors;
  }

  private static DMatrixRMaj part(DMatrixRMaj all, UniformRandomProvider random) {
    int[] rows = new PermutationSampler(random, all.numRows, 100).sample();
    int[] columns =
        new PermutationSampler(random, all.numCols, Math.min(100, all.numCols)).sample();
    return CommonOps_DDRM.extract(all, rows, rows.length, columns, columns.length, null);
  }
}
