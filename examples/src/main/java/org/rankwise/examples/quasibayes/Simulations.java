package org.rankwise.examples.quasibayes;

import java.util.Arrays;
import java.util.List;
import org.rankwise.examples.simulation.PaperTable;
import org.rankwise.study.Study;

/** Tables 1 to 4: each setting at three shares of missing responses and two correlations. */
public final class Simulations {
  private static final int WARMUP = 2000;
  private static final int DRAWS = 3000;

  private static final String GRID =
      """
      A setting's name gives the percentage of responses hidden. Predictors are independent,
      or have correlation 0.5 where the name ends in -correlated.
      """;

  private static final String METRICS =
      """
      Metrics:
        coverage     share of the cells of X M inside their 95% intervals
        est          mean squared error of X M
        pred         mean squared error on the hidden responses
        pred-paper   the same from X M alone, as published: the omitted intercept adds about 1
      """;

  private Simulations() {}

  /** Table 1: a small problem. */
  public static Study<?> settingOne() {
    return study(
        Setting.I,
        new double[][] {
          {20, 0, 0.165, 0.163, 2.234, 2.233},
          {50, 0, 0.293, 0.288, 2.322, 2.313},
          {80, 0, 14.41, 1.689, 19.79, 3.966},
          {20, 0.5, 0.157, 0.156, 2.174, 2.171},
          {50, 0.5, 0.295, 0.286, 2.349, 2.338},
          {80, 0.5, 5.057, 1.568, 8.147, 3.832},
        });
  }

  /** Table 2: a larger problem. */
  public static Study<?> settingTwo() {
    return study(
        Setting.II,
        new double[][] {
          {20, 0, 0.104, 0.104, 2.118, 2.119},
          {50, 0, 0.179, 0.178, 2.195, 2.195},
          {80, 0, 0.663, 0.632, 2.728, 2.691},
          {20, 0.5, 0.107, 0.114, 2.116, 2.123},
          {50, 0.5, 0.186, 0.198, 2.203, 2.217},
          {80, 0.5, 0.742, 0.723, 2.814, 2.790},
        });
  }

  /** Table 3: coefficients that are only near low rank. */
  public static Study<?> settingThree() {
    return study(
        Setting.III,
        new double[][] {
          {20, 0, 0.157, 0.156, 2.184, 2.182},
          {50, 0, 0.286, 0.281, 2.304, 2.298},
          {80, 0, 7.766, 1.708, 11.51, 3.985},
          {20, 0.5, 0.161, 0.160, 2.193, 2.198},
          {50, 0.5, 0.293, 0.288, 2.337, 2.332},
          {80, 0.5, 5.224, 1.645, 8.351, 3.918},
        });
  }

  /** Table 4: heavy-tailed noise. */
  public static Study<?> settingFour() {
    return study(
        Setting.IV,
        new double[][] {
          {20, 0, 0.470, 0.465, 4.439, 4.435},
          {50, 0, 0.829, 0.812, 4.799, 4.777},
          {80, 0, 11.65, 4.706, 18.09, 9.420},
          {20, 0.5, 0.460, 0.455, 4.379, 4.374},
          {50, 0.5, 0.862, 0.840, 4.900, 4.870},
          {80, 0.5, 7.905, 3.986, 13.32, 8.510},
        });
  }

  /** Each published line is: percent missing, correlation, Est of LMC and MALA, then their Pred. */
  private static Study<Sample> study(Setting setting, double[][] published) {
    String description =
        setting.description() + GRID + Estimators.describe(WARMUP, DRAWS) + METRICS;
    Study<Sample> study = Estimators.addAll(Study.of(description), WARMUP, DRAWS, Metrics::all);
    PaperTable table = PaperTable.of(List.of("lmc", "mala"), Metrics.EST, Metrics.PAPER_PRED);
    for (double[] line : published) {
      int missing = (int) line[0];
      double correlation = line[1];
      String name = setting + "-" + missing + (correlation > 0 ? "-correlated" : "");
      study =
          table.add(
              study,
              name,
              random -> setting.simulate(correlation, missing, random),
              Arrays.copyOfRange(line, 2, line.length));
    }
    return study;
  }
}
