package org.rankwise.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.check.Checks;
import org.rankwise.core.random.Parallel;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Progress;

/**
 * Runs studies. Immutable: each option returns a changed copy. A trial's numbers depend only on the
 * seed, the names of its setting and method, and its replicate's number.
 */
public final class StudyRunner {
  private static final String STAGE = "study";

  private final int replicates;
  private final long seed;
  private final int threads;
  private final Progress progress;
  private final @Nullable Path journal;

  private StudyRunner(
      int replicates, long seed, int threads, Progress progress, @Nullable Path journal) {
    this.replicates = replicates;
    this.seed = seed;
    this.threads = threads;
    this.progress = progress;
    this.journal = journal;
  }

  /** Runs trials on other machines, in place of a runner's threads. */
  @FunctionalInterface
  public interface Dispatcher {
    /**
     * Passes each task's {@link Task#run trial} to {@code finished}, in any order and from any
     * thread, and then returns. If {@code finished} throws, stops and throws the same.
     */
    void run(List<Task> tasks, Consumer<Trial> finished);
  }

  /** Starts a runner that simulates this many data sets in each setting. */
  public static StudyRunner replicates(int count) {
    Checks.atLeast("The number of replicates", 1, count);
    return new StudyRunner(count, 1, Parallel.defaultThreads(), Progress.none(), null);
  }

  /** Sets the seed; the default is 1. */
  public StudyRunner seed(long chosen) {
    return new StudyRunner(replicates, chosen, threads, progress, journal);
  }

  /** Sets how many trials run at once; the default is one per processor. */
  public StudyRunner threads(int count) {
    return new StudyRunner(
        replicates, seed, Checks.atLeast("The number of threads", 1, count), progress, journal);
  }

  /** Sets a listener, which hears of each finished trial and may cancel those not yet begun. */
  public StudyRunner progress(Progress listener) {
    return new StudyRunner(replicates, seed, threads, listener, journal);
  }

  /**
   * Makes {@link #run} append each trial to a file as it finishes, and skip those that the file
   * already holds, unless they threw. Replicates, settings and methods may be added or left out
   * between runs. Another seed or description is refused. So is changed code, if it shows when one
   * recorded trial of each setting and of each method is run again.
   */
  public StudyRunner journal(Path file) {
    return new StudyRunner(replicates, seed, threads, progress, file);
  }

  /** Runs every method on every replicate of every setting. A trial that throws is recorded. */
  public StudyResult run(Study<?> study) {
    return conduct(
        study,
        (due, finished) ->
            Parallel.forEach(
                due.size(),
                threads,
                index -> {
                  stopIfCancelled();
                  finished.accept(due.get(index).run(study));
                }));
  }

  /**
   * Returns what {@link #run(Study)} would, with the same journal and listener, from trials run
   * elsewhere.
   */
  public StudyResult run(Study<?> study, Dispatcher elsewhere) {
    stopIfCancelled();
    return conduct(
        study, (due, finished) -> elsewhere.run(due, finished.andThen(trial -> stopIfCancelled())));
  }

  private StudyResult conduct(Study<?> study, Dispatcher dispatcher) {
    List<Task> tasks = tasks(study);
    if (journal == null) {
      return assemble(study, execute(dispatcher, tasks, 0, trial -> {}));
    }
    try (Journal file = Journal.open(journal, seed, study.description())) {
      Map<Task, Trial> kept = new LinkedHashMap<>();
      for (Task task : tasks) {
        Trial recorded = file.recorded().get(task);
        if (recorded != null && recorded.failure().isEmpty()) {
          kept.put(task, recorded);
        }
      }
      requireUnchanged(study, kept, file);
      List<Task> due = tasks.stream().filter(task -> !kept.containsKey(task)).toList();
      List<Trial> trials = new ArrayList<>(kept.values());
      trials.addAll(execute(dispatcher, due, kept.size(), file::append));
      return assemble(study, trials);
    }
  }

  private void requireUnchanged(Study<?> study, Map<Task, Trial> kept, Journal file) {
    List<Task> witnesses = ReproducibilityCheck.witnesses(List.copyOf(kept.keySet()));
    Parallel.map(
            witnesses.size(),
            threads,
            index -> {
              stopIfCancelled();
              Task task = witnesses.get(index);
              return ReproducibilityCheck.difference(
                  study, task, Objects.requireNonNull(kept.get(task)));
            })
        .stream()
        .flatMap(Optional::stream)
        .findFirst()
        .ifPresent(
            difference -> {
              throw file.mismatch("the study has changed, since " + difference);
            });
  }

  private List<Trial> execute(
      Dispatcher dispatcher, List<Task> due, long before, Consumer<Trial> sink) {
    List<Trial> done = new ArrayList<>();
    long total = before + due.size();
    progress.report(STAGE, before, total);
    dispatcher.run(
        due,
        trial -> {
          // Under one lock, so that the listener never sees the count go back.
          synchronized (done) {
            sink.accept(trial);
            done.add(trial);
            progress.report(STAGE, before + done.size(), total);
          }
        });
    return done;
  }

  private void stopIfCancelled() {
    Parallel.stopIfInterrupted();
    if (progress.isCancelled()) {
      throw new CancellationException("The study was cancelled.");
    }
  }

  /** Lists the trials by setting, then method, then replicate. */
  private List<Task> tasks(Study<?> study) {
    List<String> settings = study.settings();
    List<String> methods = study.methods();
    Checks.atLeast("The number of settings", 1, settings.size());
    Checks.atLeast("The number of methods", 1, methods.size());
    long total = (long) settings.size() * methods.size() * replicates;
    if (total > Integer.MAX_VALUE) {
      throw new BadInputException(total + " trials are too many. Ask for fewer replicates.");
    }
    List<Task> tasks = new ArrayList<>();
    for (String setting : settings) {
      for (String method : methods) {
        for (int replicate = 1;
            replicate <= replicates && study.runs(setting, method);
            replicate++) {
          tasks.add(new Task(seed, setting, method, replicate));
        }
      }
    }
    if (tasks.isEmpty()) {
      throw new BadInputException(
          "None of the methods "
              + methods
              + " applies to the settings "
              + settings
              + ". Choose others.");
    }
    return List.copyOf(tasks);
  }

  /** Puts trials in order. There must be exactly one for each of the tasks. */
  private StudyResult assemble(Study<?> study, Collection<Trial> trials) {
    Map<Task, Trial> left = new LinkedHashMap<>();
    for (Trial trial : trials) {
      Task task = Task.of(seed, trial);
      if (left.put(task, trial) != null) {
        throw new BadInputException("There are two trials for " + task + ". Pass each once.");
      }
    }
    List<Trial> ordered = new ArrayList<>();
    for (Task task : tasks(study)) {
      Trial trial = left.remove(task);
      if (trial == null) {
        throw new BadInputException("There is no trial for " + task + ". Run every task.");
      }
      ordered.add(trial);
    }
    if (!left.isEmpty()) {
      throw new BadInputException(
          "The study does not ask for "
              + left.keySet().iterator().next()
              + ". Pass only the trials of its tasks.");
    }
    return new StudyResult(study, seed, List.copyOf(ordered));
  }
}
