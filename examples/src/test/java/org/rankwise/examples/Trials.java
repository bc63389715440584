package org.rankwise.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.rankwise.examples.studies.Catalogue;
import org.rankwise.study.StudyResult;
import org.rankwise.study.StudyRunner;

/** Runs a few trials of a built-in study, none of which may fail. */
public final class Trials {
  /** The folder of real data sets, which may be absent. */
  public static final Path DATA = Path.of(System.getProperty("rankwise.shared"), "data");

  private Trials() {}

  public static StudyResult run(String name, int replicates, String setting, String... methods) {
    StudyResult result =
        StudyRunner.replicates(replicates)
            .run(
                Catalogue.study(name, DATA)
                    .onlySettings(List.of(setting))
                    .onlyMethods(List.of(methods)));
    assertThat(result.rows()).allMatch(row -> row.failed() == 0);
    return result;
  }
}
