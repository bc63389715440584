package org.rankwise.cli.job;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.rankwise.core.screening.Finding;

/** Words the remedy for each {@link Finding.Concern} with the options that a command has. */
public final class Remedies {
  private static final int MOST_NAMED = 12;

  private final Map<Finding.Concern, Function<Finding, String>> byConcern;

  private Remedies(Map<Finding.Concern, Function<Finding, String>> byConcern) {
    this.byConcern = byConcern;
  }

  /** Starts with remedies that lie in editing the data, and so suit any command. */
  public static Remedies byEditing() {
    return new Remedies(Map.of())
        .with(Finding.Concern.MISSING_CODE, "If so, put real values in, or delete those rows.")
        .with(Finding.Concern.OUTLIER, "Correct such values, or delete their rows.");
  }

  /** Returns these remedies with one replaced. */
  public Remedies with(Finding.Concern concern, String remedy) {
    return with(concern, finding -> remedy);
  }

  /** Does the same for a remedy that depends on the finding. */
  public Remedies with(Finding.Concern concern, Function<Finding, String> remedy) {
    Map<Finding.Concern, Function<Finding, String>> changed = new HashMap<>(byConcern);
    changed.put(concern, remedy);
    return new Remedies(changed);
  }

  /** Offers --missing for the file with this prefix, such as "y=", or "" for the only one. */
  public Remedies withMissing(String prefix) {
    return with(
        Finding.Concern.MISSING_CODE,
        finding ->
            finding.variables().isEmpty()
                ? missing(List.of(prefix), finding.codes())
                : missing(
                    finding.variables().stream().map(name -> prefix + name + "=").toList(),
                    finding.codes()));
  }

  /** Offers --ignore for the file with this prefix. */
  public Remedies withIgnore(String prefix) {
    return with(
        Finding.Concern.DUPLICATE,
        finding ->
            // An indicator such as "sex=f" is no column of the file.
            finding.variables().size() > MOST_NAMED
                    || finding.variables().stream().anyMatch(name -> name.matches(".*[=,].*"))
                ? "Unless they are meant, leave the copies out with --ignore."
                : "Unless they are meant, leave the copies out with --ignore "
                    + argument(prefix + String.join(",", finding.variables()))
                    + ".");
  }

  /** Offers --missing with each of these prefixes and codes. */
  public static String missing(List<String> prefixes, List<String> codes) {
    List<String> options =
        prefixes.stream()
            .flatMap(prefix -> codes.stream().map(code -> "--missing " + argument(prefix + code)))
            .toList();
    return "If so, add "
        + String.join(" ", options.subList(0, Math.min(MOST_NAMED, options.size())))
        + (options.size() > MOST_NAMED ? ", and likewise for the rest." : ".");
  }

  /** Quotes an argument if a shell would split or expand it. */
  public static String argument(String text) {
    return text.matches("[\\p{L}\\p{N}_.,:=+/@-]+")
        ? text
        : "'" + text.replaceAll("\\p{Cc}", "?").replace("'", "'\\''") + "'";
  }

  /** Returns the warning for a finding. */
  String warning(Finding finding) {
    Function<Finding, String> remedy = byConcern.get(finding.concern());
    return remedy == null ? finding.message() : finding.observation() + " " + remedy.apply(finding);
  }
}
