package org.rankwise.input.tables;

import java.util.List;

/** Cells named by row id and column id, in the file's order, repeats included. */
public record CellList(List<String> rows, List<String> columns, Notes notes) {}
