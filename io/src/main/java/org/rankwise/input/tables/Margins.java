package org.rankwise.input.tables;

/**
 * The labels that a matrix file has around its numbers.
 *
 * @param header whether a line names the columns
 * @param rowNames whether the first column names the rows
 * @param corner the header of that first column, which may be empty
 */
public record Margins(boolean header, boolean rowNames, String corner) {
  /** Names on both sides, and an empty corner. */
  public static final Margins LABELLED = new Margins(true, true, "");
}
