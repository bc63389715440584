package org.rankwise.core.family;

import java.util.Map;
import org.rankwise.data.Table;

/**
 * A built-in prior, or a built-in likelihood less its noise, as plain data. Saved fits hold these
 * names, so none may change once it is released.
 */
public record Family(String name, Map<String, Double> parameters) {
  /** A prior or likelihood that knows its family. */
  public interface Member {
    /** Returns the family. */
    Family family();
  }

  /** A built-in censored likelihood, whose limits are saved beside its base. */
  public interface Limited {
    /** Returns the cells' lower limits, with holes where there is none. */
    Table lower();

    /** Returns their upper limits. */
    Table upper();
  }
}
