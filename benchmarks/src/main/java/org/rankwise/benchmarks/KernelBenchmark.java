package org.rankwise.benchmarks;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.mcmc.gibbs.GibbsSampler;
import org.rankwise.mcmc.gibbs.RankSearch;
import org.rankwise.mcmc.gibbs.Sweep;
import org.rankwise.mcmc.gradient.ModelDensity;
import org.rankwise.model.Backend;
import org.rankwise.model.Models;

/** One gradient and one Gibbs sweep on 500 rows, 40 predictors and 40 half-missing responses. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class KernelBenchmark {
  @Param({"OPENBLAS", "JAVA"})
  public Backend backend;

  /** The spectral Student model runs on sufficient statistics, and the default on the cells. */
  @Param({"spectral", "default"})
  public String model;

  private ModelDensity density;
  private GibbsSampler sampler;
  private double[] position;
  private double[] gradient;

  /** Simulates the data and prepares both samplers. */
  @Setup
  public void prepare() {
    backend.select();
    Rng rng = Rng.stream(1);
    DMatrixRMaj x = rng.normals(500, 40);
    DMatrixRMaj y = rng.normals(500, 40);
    Dense.addOuter(0.16, Dense.times(x, rng.normals(40, 2)), rng.normals(40, 2), y);
    Arrays.setAll(y.data, k -> rng.nextBoolean() ? Double.NaN : y.data[k]);
    Problem problem =
        Problem.of(
            model.equals("default")
                ? Models.regression(Table.of(x), Table.of(y))
                : StanComparison.model(Table.of(x), Table.of(y), 10));
    int[] ranks = RankSearch.firstCaps(problem);
    density = new ModelDensity(problem, ranks);
    position = Matrices.scaled(rng.normals(density.dimension(), 1), 0.1).data;
    gradient = new double[position.length];
    sampler = new GibbsSampler(new Sweep(problem, 1), ranks, null, rng);
    IntStream.range(0, 200).forEach(done -> sampler.sweep(true));
  }

  /** Evaluates the log density and its gradient. */
  @Benchmark
  public double gradient() {
    return density.evaluate(position, gradient);
  }

  /** Runs every Gibbs block once. */
  @Benchmark
  public void sweep() {
    sampler.sweep(false);
  }
}
