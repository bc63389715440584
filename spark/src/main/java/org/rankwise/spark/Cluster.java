package org.rankwise.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.rankwise.data.BadInputException;
import org.rankwise.mcmc.HostedChains;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Posterior;
import org.rankwise.model.Model;
import org.rankwise.study.Study;
import org.rankwise.study.StudyResult;
import org.rankwise.study.StudyRunner;
import org.rankwise.study.Task;
import org.rankwise.study.Trial;

/**
 * Spreads a study's trials, or a fit's chains, over executors. The numbers are those of a local run
 * with the same seed. Studies, samplers and models hold code that cannot be sent, so each is given
 * as a {@link Maker}, which the driver and the executors all call.
 */
public final class Cluster {
  /** Trials differ in cost, so each core gets several tasks. */
  private static final int TASKS_PER_CORE = 4;

  /** Enough tasks for a cluster that is still growing when the job starts. */
  private static final int LEAST_TASKS = 16;

  private final JavaSparkContext context;

  /** Makes an equal thing on every call and machine. Whatever it captures must be serializable. */
  @FunctionalInterface
  public interface Maker<T> extends Supplier<T>, Serializable {}

  private Cluster(JavaSparkContext context) {
    this.context = context;
  }

  /** Returns the cluster behind a session. */
  public static Cluster of(SparkSession session) {
    return new Cluster(JavaSparkContext.fromSparkContext(session.sparkContext()));
  }

  /**
   * Returns what {@code runner.run(study.get())} would. The runner's journal and listener act on
   * the driver, as each share of the trials returns.
   */
  public StudyResult run(StudyRunner runner, Maker<? extends Study<?>> study) {
    requireSendable(study, "study");
    return runner.run(study.get(), (tasks, finished) -> dispatch(study, tasks, finished));
  }

  /**
   * Returns what {@code sampler.get().fit(model.get())} would. Each chain is a task, which returns
   * to the driver after the warm-up and at each try of the stopping rule. The sampler's listener,
   * sink and checkpoints act on the driver.
   */
  public Posterior fit(Maker<Mcmc> sampler, Maker<Model> model) {
    requireSendable(sampler, "sampler");
    requireSendable(model, "model");
    UnaryOperator<List<byte[]>> host =
        requests -> {
          List<Broadcast<byte[]>> sent = requests.stream().map(context::broadcast).toList();
          try {
            return inTasks(
                sent.size(),
                chain ->
                    HostedChains.answer(
                        sampler.get(),
                        model.get(),
                        sent.get(chain).value(),
                        TaskContext.get().cpus()));
          } finally {
            sent.forEach(Broadcast::destroy);
          }
        };
    return HostedChains.fit(sampler.get(), model.get(), host);
  }

  /** Each share is a job, so that its trials are kept even if a later one never ends. */
  private void dispatch(
      Maker<? extends Study<?>> study, List<Task> tasks, Consumer<Trial> finished) {
    int shares =
        Math.min(
            tasks.size(), Math.max(LEAST_TASKS, TASKS_PER_CORE * context.defaultParallelism()));
    List<Future<List<byte[]>>> jobs = new ArrayList<>();
    try {
      for (int share = 0; share < shares; share++) {
        // Dealt in turn, so that every share has some of each setting and method.
        Task[] own =
            IntStream.iterate(share, k -> k < tasks.size(), k -> k + shares)
                .mapToObj(tasks::get)
                .toArray(Task[]::new);
        jobs.add(numbers(1).map(only -> answer(study.get(), own)).collectAsync());
      }
      for (Future<List<byte[]>> job : jobs) {
        Stream.of(trials(job.get().get(0))).forEach(finished);
      }
    } catch (ExecutionException failure) {
      throw Jobs.unchecked(failure);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The study was cancelled.");
    } finally {
      jobs.forEach(job -> job.cancel(true));
    }
  }

  private static byte[] answer(Study<?> study, Task[] tasks) throws IOException {
    return serialized(Stream.of(tasks).map(task -> task.run(study)).toArray(Trial[]::new));
  }

  /** Answers travel as bytes, which every one of Spark's serializers can carry. */
  private List<byte[]> inTasks(
      int count, org.apache.spark.api.java.function.Function<Integer, byte[]> task) {
    return new Jobs(context).run(() -> numbers(count).map(task).collect());
  }

  private JavaRDD<Integer> numbers(int count) {
    return context.parallelize(new ArrayList<>(IntStream.range(0, count).boxed().toList()), count);
  }

  private static void requireSendable(Maker<?> maker, String what) {
    try {
      serialized(maker);
    } catch (IOException failure) {
      throw new BadInputException(
          "The maker of the "
              + what
              + " captures something that cannot be sent to an executor: "
              + failure.getMessage()
              + ". Build that inside the maker, or use a static method.",
          failure);
    }
  }

  private static byte[] serialized(Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  private static Trial[] trials(byte[] answer) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(answer))) {
      return (Trial[]) in.readObject();
    } catch (IOException | ClassNotFoundException failure) {
      throw new IllegalStateException("An executor's trials cannot be read.", failure);
    }
  }
}
