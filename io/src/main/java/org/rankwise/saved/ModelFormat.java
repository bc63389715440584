package org.rankwise.saved;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.problem.DescribedPrior;
import org.rankwise.core.problem.PriorForm;
import org.rankwise.core.problem.Scope;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.output.text.Json;
import org.rankwise.prior.Prior;

/** A model: its data, likelihood and terms. A prior that is not built in is only described. */
final class ModelFormat {
  private static final String WEIGHTS = "responses/weights";
  private static final String PRIOR_FORM = "prior_form";

  private ModelFormat() {}

  static Map<String, Object> write(Model model, ArchiveWriter archive) throws IOException {
    List<Map<String, Object>> terms = new ArrayList<>();
    for (Term term : model.terms()) {
      Map<String, Object> fields =
          Json.object(
              "name", term.name(),
              "kind", label(term.kind()),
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
                          "family",
                          form.family(),
                          "parameters",
                          new TreeMap<>(form.parameters()))));
      if (term.predictors().isPresent()) {
        Table x = term.predictors().get();
        fields.put("predictors", x.columnNames());
        archive.matrices("predictors/" + terms.size(), List.of(x.toMatrix()), false);
      }
      term.splines().ifPresent(splines -> fields.put("splines", SplinesFormat.write(splines)));
      terms.add(fields);
    }
    Optional<Table> weights = model.weights();
    if (weights.isPresent()) {
      DoubleStream.Builder atCells = DoubleStream.builder();
      model.responses().forEach((i, j, value) -> atCells.add(weights.get().get(i, j)));
      archive.reals(WEIGHTS, atCells.build().toArray());
    }
    return Json.object(
        "weighted",
        weights.isPresent(),
        "likelihood",
        LikelihoodFormat.write(model),
        "scaling",
        label(model.scaling()),
        "terms",
        terms,
        "responses",
        TableFormat.write(model.responses(), archive));
  }

  static Model read(Fields fields, ArchiveReader archive, @Nullable Likelihood own)
      throws IOException {
    Table y = TableFormat.read(fields.object("responses"), archive);
    Model model =
        Model.of(y)
            .likelihood(LikelihoodFormat.read(fields.object("likelihood"), y, own))
            .scaling(constant(Scaling.class, "scaling", fields.text("scaling")));
    for (Fields saved : fields.objects("terms")) {
      Term term = term(saved, "predictors/" + model.terms().size(), y, archive);
      term = term.on(saved.texts("row_sets"), saved.texts("column_sets"));
      if (saved.has("splines")) {
        term = term.expandedBy(SplinesFormat.read(saved.object("splines")));
      }
      // These refuse a set that the table lacks.
      Scope.ofRows(term, y);
      Scope.ofColumns(term, y);
      model = model.plus(term);
    }
    if (model.terms().isEmpty()) {
      throw Unusable.damaged("the model has no terms");
    }
    return fields.has("weighted") && fields.flag("weighted")
        ? model.weights(weights(y, archive))
        : model;
  }

  private static Table weights(Table y, ArchiveReader archive) throws IOException {
    double[] atCells = archive.matrix(WEIGHTS, 1, y.observations()).data;
    TableBuilder weights = y.blank().allowRepeats();
    int[] next = {0};
    y.forEach((i, j, value) -> weights.add(i, j, atCells[next[0]++]));
    return weights.build();
  }

  private static Term term(Fields fields, String entry, Table y, ArchiveReader archive)
      throws IOException {
    String name = fields.text("name");
    Prior prior = prior(fields);
    Term term =
        switch (constant(Term.Kind.class, "kind of term", fields.text("kind"))) {
          case INTERCEPT -> Terms.intercept();
          case ROW_EFFECTS -> Terms.rowEffects();
          case LOW_RANK -> Terms.lowRank(name, prior);
          case REGRESSION ->
              Terms.regression(
                  name, predictors(fields.texts("predictors"), entry, y, archive), prior);
        };
    return (fields.has("prior") ? term.withPrior(prior) : term).named(name);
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

  private static Table predictors(List<String> names, String entry, Table y, ArchiveReader archive)
      throws IOException {
    return Table.of(archive.matrix(entry, y.rows(), names.size())).withNames(y.rowNames(), names);
  }

  private static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  private static <E extends Enum<E>> E constant(Class<E> type, String what, String saved) {
    return Arrays.stream(type.getEnumConstants())
        .filter(constant -> label(constant).equals(saved))
        .findFirst()
        .orElseThrow(() -> Unusable.newer("the " + what + " '" + saved + "'"));
  }
}
