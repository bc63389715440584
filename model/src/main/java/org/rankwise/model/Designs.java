package org.rankwise.model;

import java.util.List;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.Table;

/** The built-in designs. */
public final class Designs {
  private Designs() {}

  private enum Identity implements Design.Grouping {
    IDENTITY;

    @Override
    public List<String> labels(List<String> ids) {
      return ids;
    }
  }

  private enum Ones implements Design.Covariates {
    ONES;

    @Override
    public Table values(List<String> ids) {
      return Table.of(Matrices.filled(ids.size(), 1, 1)).withNames(ids, List.of("(Intercept)"));
    }
  }

  /** Covariates that were given for the fitted table, and so must be given again for new rows. */
  record Given(Table table) implements Design.Covariates {
    @Override
    public Table values(List<String> ids) {
      return table;
    }
  }

  /** The same for labels. */
  record Labelled(List<String> given) implements Design.Grouping {
    @Override
    public List<String> labels(List<String> ids) {
      return given;
    }
  }

  /** Each row, or each column, has its own part of M. */
  public static Design identity() {
    return Identity.IDENTITY;
  }

  /** All rows, or all columns, share one part of M. */
  public static Design ones() {
    return Ones.ONES;
  }

  /** Covariates, whose rows pair by position with the table's rows, or with its columns. */
  public static Design covariates(Table values) {
    return new Given(values);
  }

  /** Labels, which pair by position with the table's rows, or with its columns. */
  public static Design groups(List<String> labels) {
    return new Labelled(List.copyOf(labels));
  }
}
