package org.rankwise.studies;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.rankwise.core.check.Advice;
import org.rankwise.data.BadInputException;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.WriteFailure;
import org.rankwise.output.report.Report;
import org.rankwise.study.Study;
import org.rankwise.study.StudyResult;
import org.rankwise.study.StudyRunner;

/**
 * A folder for one study's results: summary.csv, replicates.csv and report.html, and for a
 * calibration also calibration.csv. Trials are appended to study.journal as they finish, so an
 * interrupted study can resume. Each method returns once the files are in place.
 */
public final class StudyFolder {
  private static final String JOURNAL = "study.journal";

  private final Path folder;

  private StudyFolder(Path folder) {
    this.folder = folder;
  }

  /** Names the folder, which is made if need be. */
  public static StudyFolder at(Path folder) {
    return new StudyFolder(folder);
  }

  /** Runs a study afresh. It replaces a finished one, but refuses to discard an interrupted one. */
  public StudyResult run(StudyRunner runner, Study<?> study) {
    return run(runner, study, false);
  }

  /**
   * Runs the trials that the folder's journal lacks, which is all of them if there is none. See
   * {@link StudyRunner#journal} for what may change in between.
   */
  public StudyResult resume(StudyRunner runner, Study<?> study) {
    return run(runner, study, true);
  }

  /** Writes the tables and the report of a study that was run elsewhere. */
  public void write(StudyResult result) {
    try (ResultFolder results = ResultFolder.open(folder)) {
      write(result, results);
    }
  }

  private static void write(StudyResult result, ResultFolder results) {
    StudyTables.write(result, results);
    results.write(Report.NAME, out -> out.write(StudyReport.html(result)));
    results.commit();
  }

  private StudyResult run(StudyRunner runner, Study<?> study, boolean resuming) {
    Path journal = folder.resolve(JOURNAL);
    try (ResultFolder results = ResultFolder.open(folder)) {
      results.reserve(StudyTables.NAMES);
      results.reserve(List.of(Report.NAME));
      // Holds the journal's length at the end of the last run that finished.
      Path finished = results.checkpointFolder().resolveSibling("journal-length");
      if (!resuming && Files.exists(journal)) {
        discard(journal, finished);
      }
      StudyResult result = runner.journal(journal).run(study);
      write(result, results);
      Files.write(finished, length(journal));
      return result;
    } catch (IOException failure) {
      throw new WriteFailure(journal, failure);
    }
  }

  private static void discard(Path journal, Path finished) throws IOException {
    boolean ended =
        Files.exists(finished) && Arrays.equals(Files.readAllBytes(finished), length(journal));
    if (!ended && Files.size(journal) > 0) {
      throw new BadInputException(
          journal
              + " holds an interrupted study. "
              + Advice.RESUME_STUDY
              + ", or delete that file to start afresh.");
    }
    Files.deleteIfExists(finished);
    Files.delete(journal);
  }

  private static byte[] length(Path journal) throws IOException {
    return Long.toString(Files.size(journal)).getBytes(StandardCharsets.US_ASCII);
  }
}
