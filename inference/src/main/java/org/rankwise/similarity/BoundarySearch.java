package org.rankwise.similarity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Eigen;
import org.rankwise.core.linalg.Matrices;

/**
 * Solves (G + mu I) y = b with |y|^2 = c, without decomposing G. The answer is sought in the span
 * of b, G b, G^-1 b, G^2 b and so on: the powers serve a large mu and the inverse powers a small
 * one, so a few dozen vectors do for any. The span grows until the residual is rounding error.
 */
final class BoundarySearch {
  private static final double TOLERANCE = 1e-13;
  private static final int FIRST_CHECK = 8;

  /** A vector that loses all but this share to the earlier ones adds no direction. */
  private static final double DEPENDENT = 1e-14;

  private final GrowingGram gram;
  private final double[] target;
  private final double corner;
  private final List<double[]> basis = new ArrayList<>();
  private final List<double[]> images = new ArrayList<>();

  private record Candidate(double[] y, boolean accurate) {}

  private BoundarySearch(GrowingGram gram, double[] target, double corner) {
    this.gram = gram;
    this.target = target;
    this.corner = corner;
  }

  /** Requires a positive c that is below |G^-1 b|^2. */
  static double[] solve(GrowingGram gram, double[] target, double corner) {
    return new BoundarySearch(gram, target, corner).search();
  }

  private double[] search() {
    extend(target.clone());
    int rising = 0;
    int falling = 0;
    for (int check = FIRST_CHECK; ; check += check / 2) {
      boolean grew = true;
      while (grew && basis.size() < check) {
        int before = basis.size();
        rising = extend(images.get(rising).clone()) ? basis.size() - 1 : rising;
        falling = extend(gram.solve(basis.get(falling))) ? basis.size() - 1 : falling;
        grew = basis.size() > before;
      }
      Candidate best = bestInSpan();
      if (best.accurate || !grew) {
        return best.y;
      }
    }
  }

  private boolean extend(double[] vector) {
    double before = length(vector);
    // One pass of Gram-Schmidt leaves rounding error that later powers would amplify.
    for (int pass = 0; pass < 2; pass++) {
      for (double[] earlier : basis) {
        GrowingGram.addMultiple(-Matrices.dot(earlier, vector), earlier, vector.length, vector);
      }
    }
    double after = length(vector);
    if (basis.size() == vector.length || !(after > DEPENDENT * before)) {
      return false;
    }
    Arrays.setAll(vector, k -> vector[k] / after);
    basis.add(vector);
    images.add(gram.times(vector));
    return true;
  }

  private Candidate bestInSpan() {
    int size = basis.size();
    DMatrixRMaj projected = new DMatrixRMaj(size, size);
    for (int a = 0; a < size; a++) {
      for (int b = 0; b <= a; b++) {
        projected.set(a, b, Matrices.dot(basis.get(a), images.get(b)));
        projected.set(b, a, projected.get(a, b));
      }
    }
    Eigen eigen = Dense.eigen(projected);
    double largest = eigen.values()[0];
    double[] values =
        Arrays.stream(eigen.values()).map(value -> Math.max(value, Math.ulp(largest))).toArray();
    // The target is the first basis vector times its length.
    double length = length(target);
    double[] rotated = new double[size];
    Arrays.setAll(rotated, a -> length * eigen.vectors().get(0, a));
    double mu = Ellipsoid.solve(values, rotated, corner);
    double[] weights = Matrices.timesVector(eigen.vectors(), rotated);
    double[] y = new double[target.length];
    double[] residual = target.clone();
    for (int a = 0; a < size; a++) {
      GrowingGram.addMultiple(weights[a], basis.get(a), y.length, y);
      GrowingGram.addMultiple(-weights[a], images.get(a), y.length, residual);
    }
    GrowingGram.addMultiple(-mu, y, y.length, residual);
    return new Candidate(y, length(residual) <= TOLERANCE * (largest + mu) * Math.sqrt(corner));
  }

  private static double length(double[] vector) {
    return Math.sqrt(Matrices.dot(vector, vector));
  }
}
