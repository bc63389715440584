package org.rankwise.cli.fitting;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.rankwise.cli.job.Remedies;
import org.rankwise.cli.options.NameList;
import org.rankwise.core.screening.Finding;
import org.rankwise.data.Partition;

/** The remedies of the commands that take --likelihood. */
final class ModelRemedies {
  private static final int MOST_RANGES = 12;

  private final List<String> variables;
  private final Partition sets;
  private final String method;

  /**
   * Takes the variables that --likelihood can name.
   *
   * @param anyLikelihood whether the chosen method runs every likelihood
   */
  ModelRemedies(NameList variables, boolean anyLikelihood) {
    this.variables = variables.names();
    sets = variables.sets();
    method = anyLikelihood ? "" : " with --method gibbs";
  }

  Remedies addedTo(Remedies remedies) {
    return remedies
        .with(
            Finding.Concern.OUTLIER,
            "Correct such values, mark them with --missing, or use --likelihood student-t"
                + method
                + ".")
        .with(Finding.Concern.BINARY, finding -> use(finding, "bernoulli"))
        .with(Finding.Concern.COUNTS, finding -> use(finding, "negative-binomial"))
        .with(
            Finding.Concern.SMALL_COUNTS,
            finding ->
                use(finding, "negative-binomial")
                    + " If they are ordered levels, put ordinal in its place.");
  }

  private String use(Finding finding, String family) {
    if (finding.variables().size() == variables.size()) {
      return "Use --likelihood " + family + method + ".";
    }
    List<String> ranges = ranges(Set.copyOf(finding.variables()));
    String chosen = String.join(",", ranges.subList(0, Math.min(MOST_RANGES, ranges.size())));
    return "Use --likelihood "
        + Remedies.argument(chosen + "=" + family)
        + method
        + (ranges.size() > MOST_RANGES ? ", and likewise for the rest." : ".");
  }

  /** Names each run of chosen variables by its set, or as FIRST..LAST. */
  private List<String> ranges(Set<String> chosen) {
    List<String> ranges = new ArrayList<>();
    for (int set = 0; set < sets.count(); set++) {
      int from = sets.from(set);
      for (int j = from; j <= sets.to(set); j++) {
        if (j < sets.to(set) && chosen.contains(variables.get(j))) {
          continue;
        }
        if (j - from == sets.size(set)) {
          ranges.add(sets.names().get(set));
        } else if (j - from > 2) {
          ranges.add(variables.get(from) + ".." + variables.get(j - 1));
        } else {
          ranges.addAll(variables.subList(from, j));
        }
        from = j + 1;
      }
    }
    return ranges;
  }
}
