package org.rankwise.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rankwise.data.Table;
import org.rankwise.input.InputFile;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Posterior;
import org.rankwise.model.Backend;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

/**
 * Minimum bulk ESS per second beside Stan, on the same data and machine: one chain of 1000 draws,
 * warm-up counted. Each sampler runs with its own default warm-up, and ours also with Stan's 1000.
 * Each of our runs has a new JVM, so the JIT compiler's time counts too; Stan's compilation and the
 * loading of OpenBLAS do not.
 *
 * <p>Arguments: the folder that holds stan_ess.R, and a scratch folder.
 */
public final class StanComparison {
  private static final int SEEDS = 3;
  private static final Pattern STAN_LINE = Pattern.compile("II tau2 (\\S+) .* ESS/s (\\S+)");

  private StanComparison() {}

  static Model model(Table x, Table y, double tau2) {
    return Model.of(y)
        .likelihood(Likelihoods.gaussian(Noise.known(1)))
        .plus(Terms.regression("M", x, Priors.spectralStudent(tau2)));
  }

  /** Runs Stan and then each of our samplers, and prints the ratios. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    String scratch = Path.of(arguments[1]).toAbsolutePath().toString();
    Matcher stan =
        STAN_LINE.matcher(
            Subprocess.run(Path.of(arguments[0]), List.of("Rscript", "stan_ess.R", scratch)));
    System.out.println("tau2  sampler warm-up  ESS/s  Stan ESS/s  ratio");
    while (stan.find()) {
      double peer = Double.parseDouble(stan.group(2));
      for (String run : List.of("gibbs default", "gibbs 1000", "nuts default", "nuts 1000")) {
        int gap = run.indexOf(' ');
        String sampler = run.substring(0, gap);
        String warmup = run.substring(gap + 1);
        double rate = 0;
        for (int seed = 1; seed <= SEEDS; seed++) {
          rate +=
              Double.parseDouble(
                      Subprocess.java(
                          "1g",
                          OneRun.class,
                          scratch,
                          stan.group(1),
                          sampler,
                          Integer.toString(seed),
                          warmup))
                  / SEEDS;
        }
        System.out.printf(
            Locale.ROOT,
            "%-5s %-7s %-7s %6.0f %11.1f %6.1f%n",
            stan.group(1),
            sampler,
            warmup,
            rate,
            peer,
            rate / peer);
      }
    }
  }

  /**
   * Prints the ESS per second of one chain, given the data folder, tau2, sampler, seed and warm-up.
   */
  public static final class OneRun {
    private OneRun() {}

    /** Runs the chain. */
    public static void main(String[] arguments) {
      Backend.OPENBLAS.select();
      Table x = InputFile.of(Path.of(arguments[0], "II-x.csv")).matrix().table();
      Table y = InputFile.of(Path.of(arguments[0], "II-y.csv")).matrix().table();
      Mcmc sampler = arguments[2].equals("gibbs") ? Mcmc.gibbs() : Mcmc.nuts();
      if (!arguments[4].equals("default")) {
        sampler = sampler.warmup(Integer.parseInt(arguments[4]));
      }
      Posterior posterior =
          sampler
              .chains(1)
              .threads(1)
              .draws(1000)
              .seed(Long.parseLong(arguments[3]))
              .fit(model(x, y, Double.parseDouble(arguments[1])));
      System.out.println(posterior.samples().minEssBulk() / posterior.seconds());
    }
  }
}
