package org.rankwise.core.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.junit.jupiter.api.Test;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;

class BandedProductTest {
  @Test
  void everyFormMatchesEjmlAndIgnoresTheThreads() {
    Rng rng = Rng.stream(1);
    DMatrixRMaj large = rng.normals(701, 400);
    DMatrixRMaj tall = rng.normals(701, 9);
    DMatrixRMaj thin = rng.normals(400, 9);
    check(() -> Dense.times(large, thin), CommonOps_DDRM.mult(large, thin, null));
    check(() -> Dense.inner(large, tall), CommonOps_DDRM.multTransA(large, tall, null));
    DMatrixRMaj sum = large.copy();
    CommonOps_DDRM.multAddTransB(-2, tall, thin, sum);
    check(
        () -> {
          DMatrixRMaj target = large.copy();
          Dense.addOuter(-2, tall, thin, target);
          return target;
        },
        sum);
    assertThat(BandedProduct.suits(tall, false, thin, true, large)).isTrue();
  }

  private static void check(Supplier<DMatrixRMaj> product, DMatrixRMaj expected) {
    DMatrixRMaj alone = product.get();
    assertThat(NormOps_DDRM.normF(CommonOps_DDRM.subtract(alone, expected, null))).isLessThan(1e-9);
    assertThat(Arrays.equals(Parallel.lending(3, product).data, alone.data)).isTrue();
  }
}
