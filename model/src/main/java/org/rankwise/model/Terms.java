package org.rankwise.model;

import java.util.List;
import org.rankwise.data.Table;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;

/** The terms that a model's mean is built from. */
public final class Terms {
  /** The name of the intercept term. */
  public static final String INTERCEPT = "intercept";

  /** The name of the row effects term. */
  public static final String ROW_EFFECTS = "row effects";

  private Terms() {}

  /**
   * The product R M C'. M has a row for each column of the row design R, and a column for each
   * column of the column design C. Row covariates are prepared as the model's {@link Scaling} says,
   * and column covariates are used as given. If those are collinear, as when they outnumber the
   * responses, a fit reports the least M that gives the same product.
   */
  public static Term of(String name, Design rows, Prior prior, Design columns) {
    if (rows instanceof Designs.Given given) {
      DesignChecks.requireComplete(given.table(), "Predictor");
    }
    return new Term(name, rows, prior, columns);
  }

  /**
   * A level per response, normal with an sd of ten times the data's spread, or of 3 on a link's
   * scale unless the data are used as given. It is flat under MAP.
   */
  public static Term intercept() {
    return new Term(INTERCEPT, Designs.ones(), null, Designs.identity());
  }

  /**
   * A level per response with a prior. Unless the data are standardised or used as given, the prior
   * is centred on the mean of the whole table.
   */
  public static Term intercept(Prior prior) {
    return new Term(INTERCEPT, Designs.ones(), prior, Designs.identity());
  }

  /** A level per row, normal about zero with a learned sd, and flat under MAP. */
  public static Term rowEffects() {
    return new Term(ROW_EFFECTS, Designs.identity(), null, Designs.ones());
  }

  /** The product X M. Rows of {@code x} pair with rows of the responses by position. */
  public static Term regression(String name, Table x, Prior prior) {
    return of(name, Designs.covariates(x), prior, Designs.identity());
  }

  /**
   * As {@link #regression}, with each missing predictor at its column's mean. That biases the
   * coefficients under every method but COSS, which corrects for the holes.
   */
  public static Term meanFilledRegression(String name, Table x, Prior prior) {
    Table averaged = Table.of(x.toMatrix()).withNames(x.rowNames(), x.columnNames());
    return new Term(name, Designs.covariates(averaged), prior, Designs.identity());
  }

  /** A matrix of the table's own shape, kept near low rank by its prior. */
  public static Term lowRank(String name, Prior prior) {
    return of(name, Designs.identity(), prior, Designs.identity());
  }

  /**
   * Random effects: a level for each group of rows and each response, normal about zero with a
   * learned sd for each response. Labels pair with the rows by position.
   */
  public static Term groupEffects(String name, List<String> labels) {
    return of(name, Designs.groups(labels), Priors.normalByColumn(), Designs.identity());
  }

  /**
   * A known summand, on the scale of the link: one column for all responses, or one for each. It
   * pairs with the responses by position. A model holds it as its {@link Model#offset}.
   */
  public static Term offset(Table values) {
    DesignChecks.requireComplete(values, "The offset");
    return Term.known("offset", values);
  }
}
