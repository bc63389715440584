package org.rankwise.core.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.rankwise.core.random.Rng;

class PanelGramTest {
  @Test
  void addsTheLowerTriangleOfTheProductForEveryShape() {
    Rng rng = Rng.stream(1);
    for (int width = 1; width <= 13; width++) {
      for (int count : new int[] {0, 1, 7, 128, 300}) {
        DMatrixRMaj rows = rng.normals(count, width);
        DMatrixRMaj target = rng.normals(width, width);
        DMatrixRMaj expected = target.copy();
        for (int a = 0; a < width; a++) {
          for (int b = 0; b <= a; b++) {
            expected.add(
                a, b, -2 * Matrices.dot(Matrices.column(rows, a), Matrices.column(rows, b)));
          }
        }
        PanelGram.add(rows, -2, target.data);
        assertThat(target.data).containsExactly(expected.data, within(1e-10));
      }
    }
  }
}
