package org.rankwise.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.rankwise.chain.Hosting;
import org.rankwise.data.BadInputException;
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

  /** Returns what {@code runner.run(study.get())} would. */
  public StudyResult run(StudyRunner runner, Maker<? extends Study<?>> study) {
    requireSendable(study, "study");
    Study<?> own = study.get();
    List<Task> tasks = List.copyOf(runner.tasks(own));
    int shares =
        Math.min(
            tasks.size(), Math.max(LEAST_TASKS, TASKS_PER_CORE * context.defaultParallelism()));
    List<byte[]> answers =
        inTasks(
            shares,
            share -> {
              Study<?> made = study.get();
              // Dealt in turn, so that every share has some of each setting and method.
              return serialized(
                  IntStream.iterate(share, k -> k < tasks.size(), k -> k + shares)
                      .mapToObj(k -> tasks.get(k).run(made))
                      .toArray(Trial[]::new));
            });
    return runner.assemble(
        own, answers.stream().flatMap(answer -> Stream.of(trials(answer))).toList());
  }

  /**
   * Returns what {@code sampler.get().fit(model.get())} would. Each chain is a task, which returns
   * to the driver after the warm-up and at each try of the stopping rule. The sampler's listener,
   * sink and checkpoints act on the driver.
   */
  public Posterior fit(Maker<Mcmc> sampler, Maker<Model> model) {
    requireSendable(sampler, "sampler");
    requireSendable(model, "model");
    Hosting.Host host =
        requests -> {
          List<Broadcast<byte[]>> sent = requests.stream().map(context::broadcast).toList();
          try {
            return inTasks(
                sent.size(),
                chain ->
                    Hosting.guest(sampler.get())
                        .answer(model.get(), sent.get(chain).value(), TaskContext.get().cpus()));
          } finally {
            sent.forEach(Broadcast::destroy);
          }
        };
    return (Posterior) Hosting.guest(sampler.get()).lead(model.get(), host);
  }

  /** Answers travel as bytes, which every one of Spark's serializers can carry. */
  private List<byte[]> inTasks(
      int count, org.apache.spark.api.java.function.Function<Integer, byte[]> task) {
    List<Integer> numbers =
        IntStream.range(0, count).boxed().collect(Collectors.toCollection(ArrayList::new));
    return new Jobs(context).run(() -> context.parallelize(numbers, count).map(task).collect());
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
