package org.rankwise.missingness;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Operator;
import org.rankwise.core.random.Rng;
import org.rankwise.mode.descent.SingularThreshold;
import org.rankwise.mode.lasso.SoftThreshold;

/** Projects a slowly changing matrix on a ball of the nuclear norm, from its leading triplets. */
final class NuclearBall {
  private final Rng rng = Rng.stream(0);
  private SingularThreshold.@Nullable Result last;

  /** Takes from every value what brings their sum down to the radius. */
  private record Projection(double radius) implements SingularThreshold.Rule {
    /** The search for missed values squares them, and so cannot see below this share. */
    private static final double VISIBLE = 1e-7;

    @Override
    public double[] shrunk(double[] values) {
      double cut = SoftThreshold.leaving(values, radius);
      return Arrays.stream(SingularThreshold.above(values, cut))
          .map(value -> value - cut)
          .toArray();
    }

    @Override
    public double entry(double[] values) {
      return Math.max(SoftThreshold.leaving(values, radius), VISIBLE * values[0]);
    }
  }

  private record Whole(DMatrixRMaj matrix) implements Operator {
    @Override
    public int rows() {
      return matrix.numRows;
    }

    @Override
    public int columns() {
      return matrix.numCols;
    }

    @Override
    public DMatrixRMaj times(DMatrixRMaj right) {
      return Dense.times(matrix, right);
    }

    @Override
    public DMatrixRMaj transposeTimes(DMatrixRMaj left) {
      return Dense.inner(matrix, left);
    }

    @Override
    public DMatrixRMaj formed() {
      return matrix.copy();
    }
  }

  /**
   * Returns the projection. If {@code certain}, it has searched for singular values that it missed.
   */
  DMatrixRMaj project(DMatrixRMaj matrix, double radius, boolean certain) {
    last =
        new SingularThreshold(new Projection(radius), rng)
            .of(
                new Whole(matrix),
                last == null ? new DMatrixRMaj(matrix.numCols, 0) : last.guess(),
                last == null ? 0 : last.values().length,
                certain);
    return last.matrix().matrix();
  }
}
