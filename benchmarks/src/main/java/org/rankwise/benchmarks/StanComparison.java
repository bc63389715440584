package org.rankwise.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
 * Stan's compilation is not counted, so ours is timed both after the JIT compiler's work and with
 * it. The loading of OpenBLAS is not counted either.
 */
public final class StanComparison {
  private static final int SEEDS = 3;
  private static final List<String> SAMPLERS = List.of("Gibbs", "NUTS");

  /** The peer's script has one seed, and one chain's least ESS is too noisy to compare with. */
  private static final String RESEEDED =
      "sampling <- function(..., seed) rstan::sampling(..., seed = %d); source('stan_ess.R')";

  private static final Pattern STAN_LINE = Pattern.compile("II tau2 (\\S+) .* ESS/s (\\S+)");

  private StanComparison() {}

  static Model model(Table x, Table y, double tau2) {
    return Model.of(y)
        .likelihood(Likelihoods.gaussian(Noise.known(1)))
        .plus(Terms.regression("M", x, Priors.spectralStudent(tau2)));
  }

  /** Runs Stan and then each of our samplers, and prints the ratios. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path peers = Suite.SHARED.resolve("peers");
    Suite.require(
        Files.isDirectory(peers) && hasStan(), "R with rstan and posterior, and stan_ess.R");
    String scratch = Path.of("benchmarks/target/stan").toAbsolutePath().toString();
    Map<String, Rates> byTau2 = new LinkedHashMap<>();
    for (int seed = 1; seed <= SEEDS; seed++) {
      Matcher stan =
          STAN_LINE.matcher(
              Subprocess.run(peers, List.of("Rscript", "-e", RESEEDED.formatted(seed), scratch)));
      while (stan.find()) {
        String tau2 = stan.group(1);
        Rates rates = byTau2.computeIfAbsent(tau2, unseen -> new Rates());
        rates.stan.accept(Double.parseDouble(stan.group(2)));
        for (String sampler : SAMPLERS) {
          int fits = sampler.equals("Gibbs") ? 5 : 2;
          double[] usual = run(scratch, tau2, sampler, seed, "default", fits);
          double[] sums = rates.sums.computeIfAbsent(sampler, unseen -> new double[3]);
          sums[0] += usual[fits - 1];
          sums[1] += usual[0];
          sums[2] += run(scratch, tau2, sampler, seed, "1000", 1)[0];
        }
      }
    }
    byTau2.forEach((tau2, rates) -> rates.print(tau2));
  }

  /** The effective draws a second at one tau^2, over the seeds. */
  private static final class Rates {
    private final DoubleSummaryStatistics stan = new DoubleSummaryStatistics();
    private final Map<String, double[]> sums = new LinkedHashMap<>();

    void print(String tau2) {
      Figure.print(
          "Stan at τ² = " + tau2,
          "%.1f effective draws a second; %.1f to %.1f by seed",
          stan.getAverage(),
          stan.getMin(),
          stan.getMax());
      sums.forEach(
          (sampler, own) ->
              Figure.print(
                  sampler,
                  "%.1f times Stan once compiled; %.1f in a new JVM; %.1f there with Stan's warm-up",
                  own[0] / stan.getSum(),
                  own[1] / stan.getSum(),
                  own[2] / stan.getSum()));
    }
  }

  private static boolean hasStan() throws InterruptedException {
    try {
      Subprocess.run(
          Path.of("."),
          List.of("Rscript", "-e", "stopifnot(nzchar(find.package(c('rstan', 'posterior'))))"));
      return true;
    } catch (IOException absent) {
      return false;
    }
  }

  /** Returns the rate of each of several fits in one JVM. */
  private static double[] run(
      String folder, String tau2, String sampler, int seed, String warmup, int fits)
      throws IOException, InterruptedException {
    return Subprocess.java(
            "1g",
            OneRun.class,
            folder,
            tau2,
            sampler,
            Integer.toString(seed),
            warmup,
            Integer.toString(fits))
        .lines()
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /**
   * Prints the ESS per second of one chain, given the data folder, tau2, sampler, seed, warm-up and
   * number of fits.
   */
  public static final class OneRun {
    private OneRun() {}

    /** Runs the chain. */
    public static void main(String[] arguments) {
      Backend.OPENBLAS.select();
      Table x = InputFile.of(Path.of(arguments[0], "II-x.csv")).matrix().table();
      Table y = InputFile.of(Path.of(arguments[0], "II-y.csv")).matrix().table();
      Mcmc sampler = arguments[2].equals("Gibbs") ? Mcmc.gibbs() : Mcmc.nuts();
      if (!arguments[4].equals("default")) {
        sampler = sampler.warmup(Integer.parseInt(arguments[4]));
      }
      for (int fit = 0; fit < Integer.parseInt(arguments[5]); fit++) {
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
}
