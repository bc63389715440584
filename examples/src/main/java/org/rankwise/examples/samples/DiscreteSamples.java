package org.rankwise.examples.samples;

import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.likelihood.Likelihoods;

/** survey.csv, a table of mixed columns, and ratings.csv, in which people rate what they like. */
final class DiscreteSamples {
  private static final int ROWS = 100;
  private static final int ITEMS = 40;
  private static final List<String> QUESTIONS =
      List.of("q1,q2,q3,q4,q5,q6,visits,calls,orders,quiz,height,income".split(",", -1));

  private DiscreteSamples() {}

  static Map<String, String> files(UniformRandomProvider random) {
    return Map.of("survey.csv", survey(random), "ratings.csv", ratings(random));
  }

  private static String survey(UniformRandomProvider random) {
    DMatrixRMaj answers = Simulate.factorProduct(ROWS, QUESTIONS.size(), 2, 0.7, random);
    for (int cell = 0; cell < answers.data.length; cell++) {
      double link = answers.data[cell];
      double value =
          switch (cell % answers.numCols) {
            case 6, 7, 8 -> Likelihoods.negativeBinomial().sample(1.5 + 0.6 * link, 0.3, random);
            case 9 -> Likelihoods.binomial(10).sample(link, 1, random);
            case 10, 11 -> Likelihoods.gaussian().sample(170 + 8 * link, 25, random);
            default -> Likelihoods.bernoulli().sample(2 * link, 1, random);
          };
      answers.data[cell] = random.nextDouble() < 0.1 ? Double.NaN : value;
    }
    return MatrixText.of(
        answers,
        "id",
        MatrixText.numbered("r", ROWS),
        QUESTIONS,
        (column, value) -> column < 10 ? 0 : 1);
  }

  /** The mean of all the ratings, seen or not, is about 3. */
  private static String ratings(UniformRandomProvider random) {
    DMatrixRMaj taste = Simulate.factorProduct(ROWS, ITEMS, 1, 1.3, random);
    StringBuilder text = new StringBuilder("user,item,rating\n");
    for (int k = 0; k < taste.data.length; k++) {
      long rating =
          Math.max(
              1,
              Math.min(
                  5, Math.round(Likelihoods.gaussian().sample(3 + taste.data[k], 0.5, random))));
      if (Likelihoods.bernoulli().sample(taste.data[k] - 1.2, 1, random) == 1) {
        text.append("u%d,i%d,%d\n".formatted(k / ITEMS + 1, k % ITEMS + 1, rating));
      }
    }
    return text.toString();
  }
}
