package org.rankwise.examples.quasibayes;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Table;

/**
 * One replicate: full = intercept + signal + noise, of which a method sees only part.
 *
 * @param signal X M, the target of estimation
 * @param seen the full responses, with NaN in the hidden cells
 */
record Sample(Table x, double intercept, DMatrixRMaj signal, DMatrixRMaj full, DMatrixRMaj seen) {
  /** Returns what is seen, less the known intercept. */
  Table centred() {
    DMatrixRMaj centred = seen.copy();
    CommonOps_DDRM.add(centred, -intercept);
    return Table.of(centred);
  }
}
