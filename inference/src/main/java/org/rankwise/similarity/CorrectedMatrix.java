package org.rankwise.similarity;

import java.util.Map;
import org.ejml.data.DMatrixRMaj;

/**
 * A corrected similarity matrix, with the record of the solver that made it.
 *
 * @param details the values that it chose or counted, by name
 */
record CorrectedMatrix(DMatrixRMaj matrix, boolean converged, Map<String, Number> details) {}
