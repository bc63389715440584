package org.rankwise.examples.samples;

import java.util.Locale;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.examples.panels.DesignStudy;
import org.rankwise.examples.simulation.Simulate;

/**
 * In panel.csv, 24 stores over 20 years, with random-walk noise, a price whose slope is -2, a few
 * years missing, and a programme that adds 5 to the sales of six stores. In promotions.csv, a
 * promotion is held in random weeks and adds a tenth to sales.
 */
final class PanelSamples {
  private static final int STORES = 24;
  private static final int YEARS = 20;
  private static final int WEEKS = 26;
  private static final int[] ADOPTIONS = {12, 12, 13, 14, 15, 16};

  private PanelSamples() {}

  static Map<String, String> files(UniformRandomProvider random) {
    return Map.of("panel.csv", programme(random), "promotions.csv", promotions(random));
  }

  private static String programme(UniformRandomProvider random) {
    DMatrixRMaj sales =
        DesignStudy.withLevels(
            DesignStudy.autoregressive(Simulate.normals(STORES, YEARS, random), 1), random);
    DMatrixRMaj prices = Simulate.normals(STORES, YEARS, random);
    StringBuilder text = new StringBuilder("store,year,sales,price,programme\n");
    for (int i = 0; i < STORES; i++) {
      for (int t = 0; t < YEARS; t++) {
        int treated = i < ADOPTIONS.length && t >= ADOPTIONS[i] ? 1 : 0;
        double price = 5 + prices.get(i, t) / 2;
        double outcome = 60 + sales.get(i, t) - 2 * price + 5 * treated;
        if (random.nextDouble() > 0.02) {
          text.append(
              String.format(
                  Locale.ROOT,
                  "s%02d,%d,%.2f,%.2f,%d\n",
                  i + 1,
                  2001 + t,
                  outcome,
                  price,
                  treated));
        }
      }
    }
    return text.toString();
  }

  private static String promotions(UniformRandomProvider random) {
    DMatrixRMaj noise = Simulate.normals(STORES, WEEKS, random);
    StringBuilder text = new StringBuilder("store,week,sales,promotion\n");
    for (int i = 0; i < STORES; i++) {
      for (int t = 0; t < WEEKS; t++) {
        int held = random.nextInt(2);
        double sales = (20 + i) * (1 + Math.sin(t) / 4) * (1 + held / 10.0) + noise.get(i, t);
        text.append(String.format(Locale.ROOT, "s%02d,%d,%.1f,%d\n", i + 1, t + 1, sales, held));
      }
    }
    return text.toString();
  }
}
