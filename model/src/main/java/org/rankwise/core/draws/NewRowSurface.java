package org.rankwise.core.draws;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.Offset;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.NewRows;
import org.rankwise.model.Design;
import org.rankwise.model.Model;
import org.rankwise.model.Term;

/** Works out the part of new rows' means that their predictors, groups and offset fix. */
final class NewRowSurface {
  private NewRowSurface() {}

  /** Returns the sum of the offset and of all terms but those with row factors. */
  static MeanSurface of(Model model, NewRows rows) {
    Table y = model.responses();
    if (y.rowSets().count() > 1) {
      throw new BadInputException(
          "New rows cannot be placed in a table with several row sets. Add them to their block with their responses missing, and fit again.");
    }
    List<MeanSurface.Part> parts =
        IntStream.range(0, model.terms().size())
            .filter(t -> !TermShape.hasRowFactors(model.terms().get(t)))
            .mapToObj(t -> new MeanSurface.Part(t, design(model.terms().get(t), y, rows)))
            .toList();
    return new MeanSurface(rows.ids().size(), y.columns(), parts, offset(model, rows))
        .plusRowMeans(model);
  }

  private static DesignMatrix design(Term term, Table y, NewRows rows) {
    List<String> fitted = TermShape.rowNames(term, y);
    if (term.rowDesign() instanceof Design.Grouping grouping) {
      Names known = new Names(fitted);
      List<String> labels =
          rows.groups(term.name())
              .or(
                  () ->
                      term.followsIds()
                          ? Optional.of(grouping.labels(rows.ids()))
                          : Optional.empty())
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "The new rows have no labels for the groups of '%s'. Give them with NewRows.groups; a label that was not fitted is a new group."
                              .formatted(term.name())));
      requireRows(term, labels.size(), rows);
      return DesignMatrix.grouped(
          labels.stream().mapToInt(known::positionOf).toArray(), fitted.size());
    }
    if (term.followsIds()) {
      Table values = ((Design.Covariates) term.rowDesign()).values(rows.ids());
      requireRows(term, values.rows(), rows);
      return DesignMatrix.of(matched(values, fitted, "predictors").toMatrix());
    }
    Table given =
        rows.predictors()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "The fit has predictors. Give them for the new rows too."));
    Table inputs = matched(given, term.inputs(), "predictors");
    return DesignMatrix.of(
        term.splines().map(splines -> splines.expand(inputs)).orElse(inputs).toMatrix());
  }

  private static void requireRows(Term term, int given, NewRows rows) {
    if (given != rows.ids().size()) {
      throw new BadInputException(
          "The row design of '%s' gave %d rows for %d new ids. It must answer for the ids that it is given."
              .formatted(term.name(), given, rows.ids().size()));
    }
  }

  private static @Nullable Offset offset(Model model, NewRows rows) {
    if (model.offset().isPresent() != rows.offset().isPresent()) {
      throw new BadInputException(
          model.offset().isPresent()
              ? "The fit has an offset. Give one for the new rows too."
              : "The fit has no offset. Leave it out of the new rows.");
    }
    return rows.offset()
        .map(
            given ->
                matched(
                    given,
                    given.columns() == 1 ? given.columnNames() : model.responses().columnNames(),
                    "offsets"))
        .map(table -> new Offset(table.toMatrix()))
        .orElse(null);
  }

  /** Returns the wanted columns, which must all be there and have no holes. */
  private static Table matched(Table given, List<String> wanted, String what) {
    Names names = new Names(given.columnNames());
    List<String> absent = names.lacking(wanted);
    String one = what.substring(0, what.length() - 1);
    if (!absent.isEmpty()) {
      throw new BadInputException(
          "The new rows lack the %s %s. Give every %s of the fit, under the same names."
              .formatted(what, absent, one));
    }
    TableBuilder builder = Table.builder(given.rowNames(), wanted);
    for (int k = 0; k < wanted.size(); k++) {
      int column = names.positionOf(wanted.get(k));
      for (int i = 0; i < given.rows(); i++) {
        if (Double.isNaN(given.get(i, column))) {
          throw new BadInputException(
              "%s '%s' is missing in new row '%s'. Fill it in, or drop the row."
                  .formatted(
                      Character.toUpperCase(one.charAt(0)) + one.substring(1),
                      wanted.get(k),
                      given.rowNames().get(i)));
        }
        builder.add(i, k, given.get(i, column));
      }
    }
    return builder.build();
  }
}
