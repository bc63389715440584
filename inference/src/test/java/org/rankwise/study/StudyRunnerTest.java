package org.rankwise.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Progress;
import org.rankwise.study.StudyResult.Row;

class StudyRunnerTest {
  private static final Study.Method<double[]> ECHO =
      (data, seed) -> Map.of("value", data[0], "seed", (double) seed);

  // "Aa" and "BB" have the same hash code.
  private static final Study<double[]> UNIFORM =
      Study.<double[]>of("One uniform number")
          .setting("Aa", random -> new double[] {random.nextDouble()})
          .setting("BB", random -> new double[] {random.nextDouble()})
          .method("vandal", (data, seed) -> Map.of("value", ++data[0]))
          .method("echo", ECHO)
          .method("twin", ECHO);

  private static List<Double> values(StudyResult result, String setting, String method) {
    return result.trials().stream()
        .filter(trial -> trial.setting().equals(setting) && trial.method().equals(method))
        .map(trial -> trial.scores().get("value"))
        .toList();
  }

  @Test
  void meanAndErrorAreThoseOfTheUniformLaw() {
    Row row = StudyRunner.replicates(4000).run(UNIFORM).row("Aa", "echo", "value");
    double error = Math.sqrt(1.0 / 12 / 4000);
    assertThat(row.mean()).isCloseTo(0.5, within(4 * error));
    // The sd of n uniform values has relative error sqrt(0.2 / n), here 0.7%.
    assertThat(row.standardError()).isCloseTo(error, withinPercentage(3));
    assertThat(row.used()).isEqualTo(4000);
  }

  @Test
  void numbersDoNotDependOnThreadsSubsetOrReplicateCount() {
    List<Trial> whole = StudyRunner.replicates(20).threads(1).run(UNIFORM).trials();
    assertThat(StudyRunner.replicates(20).threads(5).run(UNIFORM).trials()).isEqualTo(whole);
    Study<double[]> part = UNIFORM.onlySettings(List.of("BB")).onlyMethods(List.of("twin"));
    assertThat(StudyRunner.replicates(7).run(part).trials()).hasSize(7).isSubsetOf(whole);
    assertThat(StudyRunner.replicates(7).seed(2).run(part).trials())
        .doesNotContainAnyElementsOf(whole);
  }

  @Test
  void methodsShareDataButNothingElseSharesAStream() {
    StudyResult result = StudyRunner.replicates(20).run(UNIFORM);
    List<Double> echoed = values(result, "Aa", "echo");
    assertThat(echoed).isEqualTo(values(result, "Aa", "twin")).allMatch(value -> value < 1);
    assertThat(echoed).doesNotHaveDuplicates();
    assertThat(echoed).doesNotContainAnyElementsOf(values(result, "BB", "echo"));
    assertThat(result.trials().stream().map(t -> t.scores().get("seed")).filter(Objects::nonNull))
        .hasSize(80)
        .doesNotHaveDuplicates();
  }

  @Test
  void failuresAreCountedAndShownBesideTheRest() {
    AtomicInteger next = new AtomicInteger();
    Study<Integer> study =
        Study.<Integer>of("Counting")
            .setting("s", random -> next.incrementAndGet())
            .method(
                "m",
                (k, seed) -> Map.of("a", (double) (12 / (k - 1)), "b", k == 2 ? Double.NaN : k))
            .published("s", "m", "a", 7.5);
    // a is 12, 6, 4 and b is NaN, 3, 4 after a first replicate that divides by zero.
    assertThat(StudyRunner.replicates(4).threads(1).run(study).table())
        .isEqualTo(
            """
            setting  method  a                   b
            s        m       7.333 (2.4)* [7.5]  3.500 (0.50)*

            Mean (Monte Carlo error) [published]; replicates: 4.
            * s, m, a: 1 of 4 replicates failed and are not in the mean. \
            Replicate 1: java.lang.ArithmeticException: / by zero
            * s, m, b: 2 of 4 replicates failed and are not in the mean. \
            Replicate 1: java.lang.ArithmeticException: / by zero
            """);
  }

  @Test
  void aSettingThatAlwaysFailsKeepsItsRows() {
    StudyResult result =
        StudyRunner.replicates(3).run(UNIFORM.setting("broken", random -> new double[-1]));
    assertThat(result.rows())
        .filteredOn(row -> row.setting().equals("broken"))
        .hasSize(3)
        .allMatch(row -> row.failed() == 3 && Double.isNaN(row.mean()));
    assertThat(result.table()).contains("NegativeArraySizeException");
  }

  @Test
  void progressCountsTrialsAndCancels() {
    List<Long> heard = new ArrayList<>();
    Progress stopping =
        new Progress() {
          @Override
          public void report(String stage, long done, long total) {
            assertThat(total).isEqualTo(60);
            heard.add(done);
          }

          @Override
          public boolean isCancelled() {
            return heard.contains(3L);
          }
        };
    assertThatThrownBy(() -> StudyRunner.replicates(10).threads(1).progress(stopping).run(UNIFORM))
        .isInstanceOf(CancellationException.class);
    assertThat(heard).containsExactly(0L, 1L, 2L, 3L);
  }

  @Test
  void trialsRunElsewhereAssembleToTheSameResult() throws IOException, ClassNotFoundException {
    Study<double[]> study = UNIFORM.setting("broken", random -> new double[-1]);
    StudyRunner runner = StudyRunner.replicates(3).seed(5);
    List<Trial> trials = new ArrayList<>();
    List<Task> tasks = new ArrayList<>();
    assertThatThrownBy(() -> runner.run(study, (due, finished) -> tasks.addAll(due)))
        .hasMessageContaining("no trial for replicate 1");
    for (Task task : tasks) {
      trials.add(0, (Trial) sent(((Task) sent(task)).run(study)));
    }
    StudyRunner.Dispatcher backwards = (due, finished) -> trials.forEach(finished);
    assertThat(runner.run(study, backwards).trials()).isEqualTo(runner.run(study).trials());
    assertThatThrownBy(() -> runner.run(UNIFORM, backwards)).hasMessageContaining("does not ask");
    assertThatThrownBy(() -> tasks.get(26).run(UNIFORM)).hasMessageContaining("'broken'");
    trials.add(trials.get(0));
    assertThatThrownBy(() -> runner.run(study, backwards)).hasMessageContaining("two trials");
  }

  private static Object sent(Object value) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }

  @Test
  void mistakesAreRefusedByName() {
    assertThatThrownBy(() -> UNIFORM.onlyMethods(List.of("ecco")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("'ecco'", "vandal, echo, twin");
    assertThatThrownBy(() -> UNIFORM.method("echo", ECHO)).hasMessageContaining("already");
    assertThatThrownBy(() -> UNIFORM.method("a,b", ECHO)).hasMessageContaining("commas");
    assertThatThrownBy(() -> UNIFORM.published("CC", "echo", "value", 1))
        .hasMessageContaining("'CC'");
    assertThatThrownBy(() -> StudyRunner.replicates(0)).hasMessageContaining("replicates");
    assertThatThrownBy(() -> StudyRunner.replicates(1).run(Study.of("Empty")))
        .hasMessageContaining("settings");
    assertThatThrownBy(() -> StudyRunner.replicates(1).run(UNIFORM).row("Aa", "echo", "x"))
        .isInstanceOf(BadInputException.class);
  }
}
