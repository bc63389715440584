package org.rankwise.saved;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.output.text.Json;

/** A model: its data, likelihood and terms. An offset is saved as a last term, of its own kind. */
final class ModelFormat {
  private static final String WEIGHTS = "responses/weights";
  private static final String OFFSET = "offset";

  private ModelFormat() {}

  static Map<String, Object> write(Model model, ArchiveWriter archive) throws IOException {
    List<Map<String, Object>> terms = new ArrayList<>();
    for (Term term : model.terms()) {
      terms.add(TermFormat.write(term, terms.size(), model.responses(), archive));
    }
    Optional<Table> offset = model.offset();
    if (offset.isPresent()) {
      terms.add(Json.object("name", OFFSET, "kind", OFFSET, "columns", offset.get().columnNames()));
      archive.matrices(OFFSET, List.of(offset.get().toMatrix()), false);
    }
    Optional<Table> weights = model.weights();
    if (weights.isPresent()) {
      DoubleStream.Builder atCells = DoubleStream.builder();
      model.responses().forEach((i, j, value) -> atCells.add(weights.get().get(i, j)));
      archive.reals(WEIGHTS, atCells.build().toArray());
    }
    return Json.object(
        "weighted", weights.isPresent(),
        "likelihood", LikelihoodFormat.write(model, archive),
        "scaling", label(model.scaling()),
        "terms", terms,
        "responses", TableFormat.write(model.responses(), "responses", archive));
  }

  static Model read(Fields fields, ArchiveReader archive, @Nullable Likelihood own)
      throws IOException {
    Table y = TableFormat.read(fields.object("responses"), "responses", archive);
    Model model =
        Model.of(y)
            .likelihood(LikelihoodFormat.read(fields.object("likelihood"), y, own, archive))
            .scaling(scaling(fields.text("scaling")));
    for (Fields saved : fields.objects("terms")) {
      if (saved.text("kind").equals(OFFSET)) {
        List<String> names = saved.texts("columns");
        model =
            model.plus(
                Terms.offset(
                    Table.of(archive.matrix(OFFSET, y.rows(), names.size()))
                        .withNames(y.rowNames(), names)));
      } else {
        model = model.plus(TermFormat.read(saved, model.terms().size(), y, archive));
      }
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

  private static String label(Scaling scaling) {
    return scaling.name().toLowerCase(Locale.ROOT);
  }

  private static Scaling scaling(String saved) {
    return Arrays.stream(Scaling.values())
        .filter(scaling -> label(scaling).equals(saved))
        .findFirst()
        .orElseThrow(() -> Unusable.newer("the scaling '" + saved + "'"));
  }
}
