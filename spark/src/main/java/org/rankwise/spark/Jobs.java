package org.rankwise.spark;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;

/** Runs Spark jobs for the thread that made it, on that thread or on any other. */
final class Jobs {
  /** Spark keeps these by thread. They decide a job's pool, and which calls cancel it. */
  private static final List<String> PROPERTIES =
      List.of(
          "spark.jobGroup.id",
          "spark.job.tags",
          "spark.job.description",
          "spark.job.interruptOnCancel",
          "spark.scheduler.pool");

  private final JavaSparkContext context;
  private final Map<String, @Nullable String> properties = new HashMap<>();

  Jobs(JavaSparkContext context) {
    this.context = context;
    PROPERTIES.forEach(key -> properties.put(key, context.getLocalProperty(key)));
  }

  /** Returns the jobs' result, or throws their failure {@link #unchecked}. */
  <T> T run(Supplier<T> jobs) {
    properties.forEach(context::setLocalProperty);
    try {
      return jobs.get();
    } catch (Exception failure) { // Scala throws the checked SparkException without declaring it.
      throw unchecked(failure);
    }
  }

  /**
   * Returns a task's refusal without Spark's wrapper, or a failure that can pass between threads.
   */
  static RuntimeException unchecked(Exception failure) {
    for (Throwable cause = failure.getCause(); cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException refusal) {
        return refusal;
      }
    }
    return failure instanceof RuntimeException already
        ? already
        : new IllegalStateException(failure.getMessage(), failure);
  }
}
