package org.rankwise.input.tables;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.rankwise.core.check.Wording;
import org.rankwise.input.formats.Remarks;

/** Warns of labels that are kept apart but may be slips for one another, as Ohio and OHIO are. */
final class LookAlikes {
  private static final Pattern TRAILING_POINT = Pattern.compile("\\.0*$");

  private LookAlikes() {}

  static void warn(List<String> labels, String column, Remarks remarks) {
    // Long files mostly have ids that cannot have a look-alike, and very many of them.
    if (labels.stream().allMatch(LookAlikes::isPlain)) {
      return;
    }
    Map<String, String> seen = new HashMap<>();
    for (String label : labels) {
      String folded = Normalizer.normalize(label, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
      String other = seen.put(TRAILING_POINT.matcher(folded).replaceFirst(""), label);
      if (other != null) {
        remarks.warn(
            "column "
                + Wording.quoted(column)
                + " has both "
                + Wording.quoted(other)
                + " and "
                + Wording.quoted(label)
                + ", which count as different. If they are the same, spell them alike.");
        return;
      }
    }
  }

  private static boolean isPlain(String label) {
    return label.chars().noneMatch(c -> c == '.' || c > '~' || Character.isUpperCase(c));
  }
}
