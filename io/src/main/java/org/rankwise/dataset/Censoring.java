package org.rankwise.dataset;

import org.rankwise.data.Table;

/**
 * The limits of the censored cells of a table, as {@link
 * org.rankwise.likelihood.Likelihoods#censored} takes them. Both tables have its shape, with holes
 * elsewhere. The table itself holds each such cell's limit.
 *
 * @param lower the limits of the cells whose value lies at or below them
 * @param upper the limits of the cells whose value lies at or above them
 */
public record Censoring(Table lower, Table upper) {}
