package org.rankwise.recipe.layered;

import org.ejml.data.DMatrixRMaj;

/**
 * The moments of the errors in recorded predictors W = X M + A, entry by entry.
 *
 * @param mean that of M
 * @param relative the covariance of M divided by its mean
 * @param added the covariance of A
 */
public record ErrorMoments(double[] mean, DMatrixRMaj relative, DMatrixRMaj added) {}
