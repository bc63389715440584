package org.rankwise.saved;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Outcome;
import org.rankwise.data.Table;
import org.rankwise.input.tables.Encoding;
import org.rankwise.input.tables.Encoding.Variable;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.model.Model;
import org.rankwise.output.Version;
import org.rankwise.output.text.Json;

/** The whole file, as docs/saved-fits.md describes it. */
final class FitFormat {
  /** Raise this only when an older release would misread the file, and go on reading all below. */
  private static final int FORMAT = 1;

  private static final String MANIFEST = "manifest.json";
  private static final String MEAN = "mean";
  private static final String MEAN_DRAW = "mean_draw";
  private static final String MODEL = "model";

  /** It stands in place of the model, so that a release that would misread it refuses it. */
  private static final String TRANSPOSED_MODEL = "transposed_model";

  private FitFormat() {}

  /** What a file holds. */
  record Content(
      DrawFit fit, @Nullable Encoding encoding, List<String> notes, boolean transposed) {}

  static void write(Content content, KeptDraws kept, OutputStream out) throws IOException {
    ArchiveWriter archive = new ArchiveWriter(out);
    finish(describe(content, kept, archive), archive);
  }

  /** Starts a manifest. */
  static Map<String, Object> header() {
    return Json.object("format", FORMAT, "written_by", "rankwise " + Version.current());
  }

  /** Writes a fit's entries, and returns its manifest. */
  static Map<String, Object> describe(Content content, KeptDraws kept, ArchiveWriter archive)
      throws IOException {
    DrawFit fit = content.fit();
    Map<String, Object> manifest = header();
    manifest.putAll(
        Json.object(
            "method", fit.method(),
            "converged", fit.converged(),
            "seconds", fit.seconds(),
            "warnings", fit.warnings(),
            "notes", content.notes()));
    manifest.put("draws", full(fit.model()).write(kept.full(), kept.single(), archive));
    if (!kept.light().isEmpty()) {
      manifest.put("light_draws", light(fit.model()).write(kept.light(), false, archive));
    }
    Optional<DMatrixRMaj> mean = kept.mean();
    manifest.put(MEAN, mean.isPresent());
    if (mean.isPresent()) {
      archive.matrices(MEAN, List.of(mean.get()), false);
    }
    Optional<Draw> meanDraw = kept.meanDraw();
    if (meanDraw.isPresent()) {
      manifest.put(MEAN_DRAW, meanDraw(fit.model()).write(List.of(meanDraw.get()), false, archive));
    }
    Encoding encoding = content.encoding();
    if (encoding != null) {
      manifest.put("encoding", encoding.variables().stream().map(FitFormat::describe).toList());
    }
    manifest.put(
        content.transposed() ? TRANSPOSED_MODEL : MODEL, ModelFormat.write(fit.model(), archive));
    return manifest;
  }

  static void finish(Map<String, Object> manifest, ArchiveWriter archive) throws IOException {
    archive.bytes(MANIFEST, Json.indented(manifest).getBytes(StandardCharsets.UTF_8));
    archive.finish();
  }

  /** Reads the manifest, unless its format is unknown. */
  static Fields manifest(ArchiveReader archive) throws IOException {
    Fields manifest = Fields.of(Json.parse(archive.bytes(MANIFEST)));
    int format = manifest.count("format");
    if (format != FORMAT) {
      throw format > FORMAT ? Unusable.newer("format " + format) : Unusable.damaged("format 0");
    }
    return manifest;
  }

  static Content read(ArchiveReader archive, @Nullable Likelihood own) throws IOException {
    Fields manifest = manifest(archive);
    if (PanelFormat.standsAlone(manifest)) {
      throw new Unusable(
          "it holds a panel's effects, and no model that predicts other cells. The treated units' untreated outcomes are in counterfactual.csv; in Java, open it as a SavedPanelFit.");
    }
    boolean transposed = manifest.has(TRANSPOSED_MODEL);
    Model model =
        ModelFormat.read(manifest.object(transposed ? TRANSPOSED_MODEL : MODEL), archive, own);
    List<Draw> full = full(model).read(manifest.object("draws"), archive);
    List<Draw> light =
        manifest.has("light_draws")
            ? light(model).read(manifest.object("light_draws"), archive)
            : full;
    Table y = model.responses();
    DMatrixRMaj mean = manifest.flag(MEAN) ? archive.matrix(MEAN, y.rows(), y.columns()) : null;
    Draw meanDraw =
        manifest.has(MEAN_DRAW)
            ? meanDraw(model).read(manifest.object(MEAN_DRAW), archive).get(0)
            : null;
    Outcome outcome =
        new Outcome(
            manifest.text("method"),
            manifest.flag("converged"),
            manifest.number("seconds"),
            manifest.texts("warnings"));
    Encoding encoding =
        manifest.has("encoding")
            ? new Encoding(manifest.objects("encoding").stream().map(FitFormat::variable).toList())
            : null;
    return new Content(
        new DrawFit(model, outcome, light, full, mean, meanDraw),
        encoding,
        manifest.texts("notes"),
        transposed);
  }

  private static DrawFormat full(Model model) {
    return new DrawFormat(model, "draws", true);
  }

  private static DrawFormat meanDraw(Model model) {
    return new DrawFormat(model, MEAN_DRAW, true);
  }

  private static DrawFormat light(Model model) {
    return new DrawFormat(model, "light_draws", false);
  }

  private static Map<String, Object> describe(Variable variable) {
    return Json.object(
        "name", variable.name(), "levels", variable.levels(), "baseline", variable.baseline());
  }

  private static Variable variable(Fields fields) {
    return new Variable(fields.text("name"), fields.texts("levels"), fields.flag("baseline"));
  }
}
