package org.rankwise.core.problem;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;

/** Independent normal entries, each with its own mean and precision. */
public record EntryLaw(DMatrixRMaj means, DMatrixRMaj precisions) {
  /** Returns the law after each column is multiplied by its scale. */
  public EntryLaw scaled(double[] scales) {
    return new EntryLaw(
        Matrices.scaleColumns(means, scales),
        Matrices.scaleColumns(
            precisions, Arrays.stream(scales).map(scale -> 1 / (scale * scale)).toArray()));
  }

  /** Returns the entries that standard normal values stand for. */
  public DMatrixRMaj at(DMatrixRMaj normals) {
    DMatrixRMaj entries = normals.createLike();
    Arrays.setAll(
        entries.data, at -> means.data[at] + normals.data[at] / Math.sqrt(precisions.data[at]));
    return entries;
  }
}
