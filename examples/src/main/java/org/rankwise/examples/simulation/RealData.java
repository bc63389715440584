package org.rankwise.examples.simulation;

import java.nio.file.Files;
import java.nio.file.Path;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.BadInputException;
import org.rankwise.input.InputFile;

/** Finds the real data sets, which are not bundled. Each has a folder under the data folder. */
public final class RealData {
  private RealData() {}

  /** Opens {@code set/name.csv}, or refuses if it is absent. */
  public static InputFile file(Path data, String set, String name) {
    Path file = data.resolve(set).resolve(name + ".csv");
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(
          "The %s data are not bundled, and %s does not exist. Name a data folder that holds %s/%s.csv; the manual's page on studies says where it comes from."
              .formatted(set, file, set, name));
    }
    return InputFile.of(file);
  }

  /** Reads such a file as a matrix. */
  public static DMatrixRMaj matrix(Path data, String set, String name) {
    return file(data, set, name).matrix().table().toMatrix();
  }
}
