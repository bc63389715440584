package org.rankwise.output.predict;

import java.util.List;
import java.util.Optional;
import org.rankwise.core.check.Wording;
import org.rankwise.core.draws.Names;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.NewRows;
import org.rankwise.input.tables.DataFile;
import org.rankwise.input.tables.Encoding;
import org.rankwise.input.tables.GroupColumns;
import org.rankwise.input.tables.GroupTerms;
import org.rankwise.input.tables.Margins;
import org.rankwise.input.tables.Notes;
import org.rankwise.input.tables.OffsetRead;
import org.rankwise.input.tables.PredictorsRead;
import org.rankwise.model.Design;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.saved.SavedFit;

/** What is known of new rows beside their responses, gathered file by file. */
final class NewRowFacts {
  private final SavedFit saved;
  private final Model model;
  private final List<Term> grouped;
  private final List<String> inputs;
  private Notes notes = Notes.NONE;

  NewRowFacts(SavedFit saved) {
    this.saved = saved;
    model = saved.fit().model();
    grouped =
        model.terms().stream()
            .filter(term -> term.rowDesign() instanceof Design.Grouping && !term.followsIds())
            .toList();
    inputs = model.terms().stream().flatMap(term -> term.inputs().stream()).distinct().toList();
  }

  /** Returns what was read, and what could not be matched. */
  Notes notes() {
    return notes;
  }

  /** Refuses to go on without a file of predictors, if the fit needs one. */
  void requireNoPredictors() {
    if (!inputs.isEmpty() || !grouped.isEmpty()) {
      throw new BadInputException(
          "The fit has %s. Give those of the new rows with --x."
              .formatted(inputs.isEmpty() ? "groups" : "predictors"));
    }
  }

  /** Reads the predictors and the labels as those of the fit were read. */
  PredictorsRead read(DataFile file) {
    if (inputs.isEmpty() && grouped.isEmpty()) {
      throw new BadInputException(
          "The fit has no predictors, so --x does not apply. Use --rows or --cells alone.");
    }
    List<String> columns = grouped.stream().map(term -> GroupTerms.columnOf(term.name())).toList();
    PredictorsRead read =
        file.with(options -> options.groups = columns)
            .predictors(
                saved.encoding().map(Encoding::of).orElseGet(() -> Encoding.numeric(inputs)));
    notes = notes.and(read.notes());
    return read;
  }

  /** Returns the rows of a table that was so read, with their predictors and labels. */
  NewRows rows(Table x, GroupColumns groups) {
    NewRows rows =
        groups.predictors(x).map(NewRows::of).orElseGet(() -> NewRows.named(x.rowNames()));
    for (int g = 0; g < grouped.size(); g++) {
      List<String> labels = groups.ofRows(x, g);
      rows = rows.groups(grouped.get(g).name(), labels);
      noteUnseen(grouped.get(g), labels);
    }
    return rows;
  }

  /** Adds the rows' offset, which they must have exactly if the fit has. */
  NewRows withOffset(NewRows rows, boolean named, Optional<DataFile> file) {
    if (file.isPresent() != model.offset().isPresent()) {
      throw new BadInputException(
          file.isPresent()
              ? "The fit has no offset, so --offset does not apply. Leave it out."
              : "The fit has an offset. Give that of the new rows with --offset.");
    }
    if (file.isEmpty()) {
      return rows;
    }
    List<String> columns = model.responses().columnNames();
    OffsetRead offset =
        OffsetRead.read(
            file.get(), rows.ids(), columns, new Margins(true, named, ""), false, (i, j) -> true);
    offset.requireLogs(model);
    notes = notes.and(offset.notes());
    return rows.offset(offset.table());
  }

  private void noteUnseen(Term term, List<String> labels) {
    Names fitted =
        new Names(((Design.Grouping) term.rowDesign()).labels(model.responses().rowNames()));
    List<String> unseen = fitted.lacking(labels);
    if (!unseen.isEmpty()) {
      List<String> distinct = unseen.stream().distinct().toList();
      String fact =
          "Column %s has %s, in %s: %s. A new group's effect is drawn from the spread of the fitted ones."
              .formatted(
                  Wording.quoted(GroupTerms.columnOf(term.name())),
                  Wording.counted(distinct.size(), "new group"),
                  Wording.counted(unseen.size(), "row"),
                  Wording.listed(distinct));
      notes = notes.and(new Notes(List.of(fact), List.of()));
    }
  }
}
