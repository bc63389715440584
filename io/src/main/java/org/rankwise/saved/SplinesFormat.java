package org.rankwise.saved;

import java.util.Map;
import org.rankwise.model.Splines;
import org.rankwise.output.text.Json;

/** The splines by which a term expands the predictors of new rows. */
final class SplinesFormat {
  private SplinesFormat() {}

  static Map<String, Object> write(Splines splines) {
    return Json.object(
        "index", splines.index(),
        "lower", splines.lower(),
        "upper", splines.upper(),
        "predictors", splines.predictors(),
        "size", splines.size(),
        "order", splines.order());
  }

  static Splines read(Fields fields) {
    return new Splines(
        fields.text("index"),
        fields.number("lower"),
        fields.number("upper"),
        fields.texts("predictors"),
        fields.count("size"),
        fields.count("order"));
  }
}
