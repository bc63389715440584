package org.rankwise.input;

import org.rankwise.data.Table;

/** Predictors as read from a file, and the encoding with which to read further rows. */
public record PredictorData(
    Table table, PredictorEncoding encoding, Margins margins, Notes notes) {}
