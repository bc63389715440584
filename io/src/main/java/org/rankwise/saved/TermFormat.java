package org.rankwise.saved;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.rankwise.core.problem.DescribedPrior;
import org.rankwise.core.problem.PriorForm;
import org.rankwise.core.problem.Scope;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Table;
import org.rankwise.model.Design;
import org.rankwise.model.Designs;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.output.text.Json;
import org.rankwise.prior.Prior;

/**
 * One term: its designs as they were evaluated, and its prior. A prior that is not built in is only
 * described. The four shapes of the first release go by name, and any other is "designed", which
 * that release refuses.
 */
final class TermFormat {
  private static final String DESIGNED = "designed";
  private static final String PRIOR_FORM = "prior_form";

  private TermFormat() {}

  static Map<String, Object> write(Term term, int index, Table y, ArchiveWriter archive)
      throws IOException {
    Map<String, Object> fields =
        Json.object(
            "name", term.name(),
            "kind", shapeName(term),
            "row_sets", term.rowSets(),
            "column_sets", term.columnSets());
    term.prior().ifPresent(prior -> fields.put("prior", prior.toString()));
    term.prior()
        .flatMap(PriorForm::of)
        .ifPresent(
            form ->
                fields.put(
                    PRIOR_FORM,
                    Json.object(
                        "family", form.family(), "parameters", new TreeMap<>(form.parameters()))));
    if (term.predictors().isPresent()) {
      Table x = term.predictors().get();
      fields.put("predictors", x.columnNames());
      archive.matrices("predictors/" + index, List.of(x.toMatrix()), false);
    }
    term.splines().ifPresent(splines -> fields.put("splines", SplinesFormat.write(splines)));
    if (!TermShape.isBasic(term)) {
      fields.put("row_design", describe(term.rowDesign(), y.rowNames()));
      fields.put("column_design", describe(term.columnDesign(), y.columnNames()));
      if (term.columnDesign() instanceof Design.Covariates own && !own.isOnes()) {
        Table z = own.values(y.columnNames());
        fields.put("column_covariates", z.columnNames());
        archive.matrices("column_covariates/" + index, List.of(z.toMatrix()), false);
      }
    }
    return fields;
  }

  static Term read(Fields fields, int index, Table y, ArchiveReader archive) throws IOException {
    String name = fields.text("name");
    Prior prior = prior(fields);
    Term term =
        switch (fields.text("kind")) {
          case "intercept" -> Terms.intercept();
          case "row_effects" -> Terms.rowEffects();
          case "low_rank" -> Terms.lowRank(name, prior);
          case "regression" ->
              Terms.regression(
                  name, covariates(fields, "predictors", index, y.rowNames(), archive), prior);
          case DESIGNED -> {
            Design rows =
                fields.has("predictors")
                    ? Designs.covariates(
                        covariates(fields, "predictors", index, y.rowNames(), archive))
                    : design(fields.object("row_design"));
            Design columns =
                fields.has("column_covariates")
                    ? Designs.covariates(
                        covariates(fields, "column_covariates", index, y.columnNames(), archive))
                    : design(fields.object("column_design"));
            yield Terms.of(name, rows, prior, columns);
          }
          default -> throw Unusable.newer("the kind of term '" + fields.text("kind") + "'");
        };
    term =
        (fields.has("prior") ? term.withPrior(prior) : term)
            .named(name)
            .on(fields.texts("row_sets"), fields.texts("column_sets"));
    if (fields.has("splines")) {
      term = term.expandedBy(SplinesFormat.read(fields.object("splines")));
    }
    // These refuse a set that the table lacks.
    Scope.ofRows(term, y);
    Scope.ofColumns(term, y);
    return term;
  }

  private static String shapeName(Term term) {
    if (TermShape.isLevel(term)) {
      return TermShape.hasRowFactors(term) ? "row_effects" : "intercept";
    }
    if (TermShape.hasLoadings(term)) {
      return TermShape.hasRowFactors(term) ? "low_rank" : "regression";
    }
    return DESIGNED;
  }

  private static Map<String, Object> describe(Design design, List<String> ids) {
    if (design instanceof Design.Grouping grouping) {
      return design.isIdentity()
          ? Json.object("form", "identity")
          : Json.object("form", "groups", "labels", grouping.labels(ids));
    }
    return Json.object("form", design.isOnes() ? "ones" : "covariates");
  }

  private static Design design(Fields fields) {
    return switch (fields.text("form")) {
      case "identity" -> Designs.identity();
      case "ones" -> Designs.ones();
      case "groups" -> Designs.groups(fields.texts("labels"));
      default -> throw Unusable.newer("the design '" + fields.text("form") + "'");
    };
  }

  private static Table covariates(
      Fields fields, String key, int index, List<String> ids, ArchiveReader archive)
      throws IOException {
    List<String> names = fields.texts(key);
    return Table.of(archive.matrix(key + "/" + index, ids.size(), names.size()))
        .withNames(ids, names);
  }

  /** Predictions need no prior, so one from a later release is described and not refused. */
  private static Prior prior(Fields term) {
    Prior described = new DescribedPrior(term.has("prior") ? term.text("prior") : "default");
    if (!term.has(PRIOR_FORM)) {
      return described;
    }
    Fields form = term.object(PRIOR_FORM);
    return new PriorForm(form.text("family"), form.numbersByName("parameters"))
        .build()
        .orElse(described);
  }
}
