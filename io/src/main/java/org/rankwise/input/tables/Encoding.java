package org.rankwise.input.tables;

import java.util.List;
import org.rankwise.data.BadInputException;
import org.rankwise.dataset.PredictorEncoding;

/** How a file's columns became predictors. It is plain data, to be saved with a fit. */
public record Encoding(List<Variable> variables) implements PredictorEncoding {
  /** Copies the list. */
  public Encoding {
    variables = List.copyOf(variables);
  }

  /**
   * One column of the file.
   *
   * @param levels the categories of a text column, or none for a numeric one
   * @param baseline whether the first level is the baseline, which has no indicator
   */
  public record Variable(String name, List<String> levels, boolean baseline) {
    /** Copies the list. */
    public Variable {
      levels = List.copyOf(levels);
    }

    /** Returns the predictors that the column becomes: itself, or indicators named name=level. */
    public List<String> predictorNames() {
      return levels.isEmpty()
          ? List.of(name)
          : levels.stream().skip(baseline ? 1 : 0).map(level -> name + "=" + level).toList();
    }
  }

  /** Returns the encoding of columns that are all numeric. */
  public static Encoding numeric(List<String> names) {
    return new Encoding(names.stream().map(name -> new Variable(name, List.of(), false)).toList());
  }

  /** Returns the data behind an encoding, refusing one that the reader did not make. */
  public static Encoding of(PredictorEncoding encoding) {
    if (encoding instanceof Encoding own) {
      return own;
    }
    throw new BadInputException("Give an encoding that came from InputFile or from a saved fit.");
  }

  @Override
  public List<String> predictorNames() {
    return variables.stream().flatMap(variable -> variable.predictorNames().stream()).toList();
  }
}
