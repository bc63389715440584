package org.rankwise.input.tables;

import java.util.Optional;
import org.rankwise.data.Table;
import org.rankwise.dataset.Censoring;
import org.rankwise.dataset.MatrixData;

/** A table as read from a file, with the labels that the file had around it. */
public record MatrixRead(Table table, Margins margins, Notes notes, Optional<Censoring> censoring)
    implements MatrixData, Noted {}
