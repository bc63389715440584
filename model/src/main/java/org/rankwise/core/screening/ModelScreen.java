package org.rankwise.core.screening;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.rankwise.core.problem.Links;
import org.rankwise.core.problem.Preparation;
import org.rankwise.core.transposed.Transpose;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;

/** The {@link DataScreen} of a model's tables, less whatever its likelihood provides for. */
public final class ModelScreen {
  private ModelScreen() {}

  /** Tells whether the model is a linked one whose variables, or features, are its rows. */
  static boolean hasFeaturesInRows(Model model) {
    return model.scaling() == Scaling.BLOCKS
        && model.likelihood().columns().isEmpty()
        && Preparation.hasRowLevels(model);
  }

  /** Returns the responses less the censored cells, whose limits would pass for codes or copies. */
  public static Table measured(Model model) {
    Table y = model.responses();
    if (!(model.likelihood() instanceof CellLikelihood cells)) {
      return y;
    }
    TableBuilder exact = y.blank().allowRepeats();
    y.forEach((i, j, value) -> exact.add(i, j, cells.isExact(i, j, value) ? value : Double.NaN));
    Table measured = exact.build();
    return measured.observations() == 0 ? y : measured;
  }

  /** Returns the messages on the responses and the predictors. */
  public static List<String> warnings(Model model) {
    return Stream.concat(
            responses(model, DataScreen.Nouns.PLAIN, hasFeaturesInRows(model)).stream(),
            predictors(model).stream())
        .map(Finding::message)
        .toList();
  }

  /**
   * Screens the responses, whose rows and columns the user calls by these nouns. The variables are
   * the rows, or the columns.
   */
  public static List<Finding> responses(Model model, DataScreen.Nouns nouns, boolean inRows) {
    Table y = measured(model);
    IntFunction<Likelihood> likelihood = j -> model.likelihood().ofColumn(inRows ? 0 : j);
    IntPredicate continuous = j -> !Links.isIndirect(likelihood.apply(j));
    IntPredicate heavyTailed =
        j -> likelihood.apply(j) instanceof GaussianMixtureLikelihood own && !own.isGaussian();
    DataScreen screen =
        inRows
            ? new DataScreen(Transpose.of(y), DataScreen.Nouns.TRANSPOSED, continuous)
            : new DataScreen(y, nouns, continuous);
    RowSizes sizes = (inRows ? new DataScreen(y, nouns, continuous) : screen).sizes(continuous);
    Optional<Finding> unlike = sizes.finding(nouns.row());
    List<Finding> findings = new ArrayList<>(screen.missingCodes());
    screen
        .outliers(continuous.and(heavyTailed.negate()), i -> !inRows && sizes.isGiant(i), true)
        .ifPresent(findings::add);
    boolean fills =
        inRows == hasFeaturesInRows(model) && y.observations() < (long) y.rows() * y.columns();
    screen
        .duplicates(screen.copies(), fills ? " A hole in one is filled from its twin." : "")
        .ifPresent(findings::add);
    screen
        .discrete(j -> likelihood.apply(j).isLocationScale())
        .forEach(finding -> findings.add(screen.asLevelsIfFew(finding)));
    unlike.ifPresent(findings::add);
    return findings;
  }

  /** Screens the predictors as they were given, and so not a spline basis. */
  public static List<Finding> predictors(Model model) {
    return model.terms().stream()
        .filter(term -> term.splines().isEmpty())
        .flatMap(term -> term.predictors().stream())
        .distinct()
        .flatMap(x -> predictors(x).stream())
        .distinct()
        .toList();
  }

  /** Screens a table of predictors. */
  public static List<Finding> predictors(Table x) {
    DataScreen screen = new DataScreen(x, new DataScreen.Nouns("row", "predictor"));
    // The two indicators of a category, named like "sex=f", mirror each other by design.
    List<Duplicate> copies =
        screen.copies().stream()
            .filter(own -> own.slope() > 0 || !x.columnNames().get(own.copy()).contains("="))
            .toList();
    return Stream.concat(
            screen.suspectValues().stream(),
            screen.duplicates(copies, " Their effects cannot be told apart.").stream())
        .toList();
  }
}
