package org.rankwise.examples.linked;

import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.model.Modules;
import org.rankwise.recipe.Recipe;
import org.rankwise.study.Study;

/** Section 8.1: EVB against hard and soft thresholding of one matrix. */
public final class SingleMatrix {
  private static final int RANK = 10;

  private static final String DESCRIPTION =
      """
      Section 8.1 of Lock: a 1000 x 100 matrix of rank 10 plus unit noise. In even-C the signal is C
      times a product of standard normal factors. In mixed its singular values are log-uniform over
      a factor of 20, and in mixed-P that percentage of the cells is hidden.
      Methods:
        evb          empirical variational Bayes, with the noise estimated
        hard, soft   the true rank; the nuclear norm at sqrt(1000) + sqrt(100)
        hard-oracle, soft-oracle
                     the rank, or lambda, that is best for the true signal
      Metrics:
        rse          squared error of the signal over its square; with holes, on the hidden cells
        onse         rse over that of the best rescaling of the complete data's singular values
        converged    share of the fits that met their stopping rule; all but evb stop at 300 sweeps
      """;

  private SingleMatrix() {}

  /** Returns the study. */
  public static Study<?> study() {
    Table frame = LinkedSample.frame(1, 1);
    Study.Design<LinkedSample> mixed =
        random ->
            LinkedSample.draw(frame, Modules.all(frame), LinkedSample.Signal.mixed(RANK), random);
    Study<LinkedSample> study =
        LinkedMethods.withEvenSettings(Study.of(DESCRIPTION), frame, RANK).setting("mixed", mixed);
    for (int percent : new int[] {20, 50, 80}) {
      study =
          study.setting(
              "mixed-" + percent, random -> mixed.simulate(random).hiding(percent / 100.0, random));
    }
    return study
        .method("evb", recipe(Recipe.evb()))
        .method("hard", recipe(Recipe.hardImpute().rank(RANK).solver(LinkedMethods.COMPARATOR)))
        .method(
            "soft",
            recipe(
                Recipe.softImpute()
                    .lambda(Math.sqrt(frame.rows()) + Math.sqrt(frame.columns()))
                    .solver(LinkedMethods.COMPARATOR)))
        .method("hard-oracle", (sample, seed) -> score(sample, LinkedMethods.hardOracle(sample)))
        .method("soft-oracle", (sample, seed) -> score(sample, LinkedMethods.softOracle(sample)));
  }

  private static Study.Method<LinkedSample> recipe(Recipe recipe) {
    return (sample, seed) -> score(sample, recipe.fit(LinkedMethods.joint(sample.table())));
  }

  private static Map<String, Double> score(LinkedSample sample, Fit fit) {
    Map<String, Double> scores = LinkedMethods.overall(sample, fit);
    scores.put("onse", sample.error(fit.fitted().mean()) / oracleError(sample));
    return scores;
  }

  /** The best value for the singular vectors u and v is u'S v, which takes its square off |S|^2. */
  private static double oracleError(LinkedSample sample) {
    DMatrixRMaj data = sample.complete();
    SingularValueDecomposition_F64<DMatrixRMaj> svd =
        DecompositionFactory_DDRM.svd(data.numCols, data.numCols, false, true, true);
    svd.decompose(CommonOps_DDRM.multTransA(data, data, null));
    DMatrixRMaj right = svd.getV(null, false);
    DMatrixRMaj signal = sample.signal();
    DMatrixRMaj products = CommonOps_DDRM.mult(data, right, null);
    CommonOps_DDRM.elementMult(products, CommonOps_DDRM.mult(signal, right, null));
    double[] scaledValues = CommonOps_DDRM.sumCols(products, null).data;
    double explained =
        IntStream.range(0, scaledValues.length)
            .mapToDouble(k -> scaledValues[k] * scaledValues[k] / svd.getSingularValues()[k])
            .sum();
    return 1 - explained / Math.pow(NormOps_DDRM.normF(signal), 2);
  }
}
