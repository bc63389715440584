package org.rankwise.input.tables;

import org.rankwise.data.Table;
import org.rankwise.dataset.PredictorData;

/** Predictors as read from a file, and the encoding with which to read further rows. */
public record PredictorsRead(
    Table table, Encoding encoding, Margins margins, Notes notes, GroupColumns groups)
    implements PredictorData, Noted {}
