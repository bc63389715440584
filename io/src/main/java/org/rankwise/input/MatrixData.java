package org.rankwise.input;

import java.util.List;
import org.rankwise.data.Table;

/**
 * A matrix as read from a file.
 *
 * @param notes what was read and what was assumed, for the user
 */
public record MatrixData(Table table, Margins margins, List<String> notes) {}
