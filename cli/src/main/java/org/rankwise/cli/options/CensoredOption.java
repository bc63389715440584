package org.rankwise.cli.options;

import java.util.ArrayList;
import java.util.List;
import org.rankwise.input.tables.DataFile;
import picocli.CommandLine.Option;

/** The option that lets responses be bounds. */
public final class CensoredOption {
  private static final String ALL = "all";

  @Option(
      names = "--censored",
      paramLabel = "COLUMN,...",
      description = "Responses with cells such as <0.5 or >10, given as for --ignore, or all.")
  public List<String> columns = new ArrayList<>();

  /** Lets every column of a file hold bounds. */
  public static DataFile anywhere(DataFile file) {
    return file.with(options -> options.censored = List.of("*"));
  }

  /** Declares the chosen columns in the file of responses, whose role may stand before them. */
  public DataFile declaredIn(DataFile file, String role) {
    List<String> chosen =
        columns.stream()
            .map(text -> text.startsWith(role + "=") ? text.substring(role.length() + 1) : text)
            .map(text -> text.equals(ALL) ? "*" : text)
            .toList();
    return file.with(
        options -> {
          options.censored = chosen;
          options.offersCensoring = true;
        });
  }
}
