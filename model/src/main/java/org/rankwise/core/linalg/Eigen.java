package org.rankwise.core.linalg;

import org.ejml.data.DMatrixRMaj;

/** A symmetric matrix as Q diag(values) Q', values descending and vectors in the columns of Q. */
public record Eigen(double[] values, DMatrixRMaj vectors) {}
