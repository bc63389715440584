package org.rankwise.cli.options;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.rankwise.data.BadInputException;
import org.rankwise.grid.ReadOptions;
import org.rankwise.reading.DataFile;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The options that settle how files are read. A value applies to every file of the command, or to
 * one if the file's role comes first, as in --sheet x=Predictors. A role is the name of the option
 * that names the file, or "file" for the command's argument.
 */
@Heading("Reading (for one of several files, put its role first, as in --sheet x=Design)")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class InputOptions {
  /** The role of a command's argument. */
  public static final String ARGUMENT = "file";

  private static final Map<String, Character> MARKS =
      Map.of("comma", ',', "point", '.', "semicolon", ';', "tab", '\t', "\\t", '\t', "space", ' ');

  private static final Map<String, Boolean> YES_NO =
      new TreeMap<>(Map.of("yes", true, "no", false));

  /** The values of --unlisted. */
  private enum Unlisted {
    MISSING,
    ZERO
  }

  @Spec(Spec.Target.MIXEE)
  public CommandSpec command;

  @Option(
      names = "--header",
      paramLabel = "yes|no",
      description = "Whether the first line names the columns. ")
  public List<String> header = new ArrayList<>();

  @Option(
      names = "--row-names",
      paramLabel = "yes|no|COLUMN",
      description = "Whether the first column names the rows, or which does.")
  public List<String> rowNames = new ArrayList<>();

  @Option(
      names = "--separator",
      paramLabel = "C",
      description = "comma, semicolon, tab, space or a character.")
  public List<String> separator = new ArrayList<>();

  @Option(names = "--decimal", paramLabel = "point|comma", description = "The decimal mark.")
  public List<String> decimal = new ArrayList<>();

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "A code page, such as windows-1251.")
  public List<String> encoding = new ArrayList<>();

  @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of a workbook.")
  List<String> sheet = new ArrayList<>();

  @Option(names = "--skip", paramLabel = "N", description = "Lines to pass over at the top.")
  public List<String> skip = new ArrayList<>();

  @Option(
      names = "--missing",
      paramLabel = "WORD",
      description = "One more spelling of a hole, such as -999. May be repeated.")
  List<String> missing = new ArrayList<>();

  @Option(
      names = "--ignore",
      paramLabel = "COLUMN,...",
      description = "Columns to leave out, by name or by place from 1.")
  List<String> ignore = new ArrayList<>();

  @Option(
      names = "--unlisted",
      paramLabel = "missing|zero",
      description = "What the cells are that a sparse file leaves out.")
  List<String> unlisted = new ArrayList<>();

  /** Returns a file with the options that apply to it. */
  public DataFile file(Path path, String role) {
    return file(path, role, roles());
  }

  /** Does the same for a command that gives its files other roles. */
  public DataFile file(Path path, String role, List<String> roles) {
    for (String word : missing) {
      // Any text can spell a hole, so a mistyped role would leave -999 among the data.
      if (word.contains("=") && !hasRole(word, roles)) {
        throw new BadInputException(
            "--missing '%s' names no file of this run. Before '=' put one of: %s."
                .formatted(word, String.join(", ", roles)));
      }
    }
    Target target = new Target(DataFile.of(path), role, roles);
    target.apply(
        "--header", header, (file, value) -> file.header = Choices.parse("It", value, YES_NO));
    target.apply(
        "--row-names",
        rowNames,
        (file, value) -> {
          file.rowNames = YES_NO.get(value.toLowerCase(Locale.ROOT));
          file.rowNameColumn = file.rowNames == null ? value : null;
        });
    target.apply("--separator", separator, (file, value) -> file.separator = mark(value));
    target.apply("--decimal", decimal, (file, value) -> file.decimal = mark(value));
    target.apply("--encoding", encoding, (file, value) -> file.encoding = charset(value));
    target.apply("--sheet", sheet, (file, value) -> file.sheet = value);
    target.apply("--skip", skip, (file, value) -> file.skip = count(value));
    target.apply(
        "--unlisted",
        unlisted,
        (file, value) ->
            file.unlistedAreZero = Choices.parse("It", value, Unlisted.class) == Unlisted.ZERO);
    return target.file.with(
        file -> {
          file.missing = target.all(missing);
          file.ignored =
              target.all(ignore).stream().flatMap(list -> Stream.of(list.split(",", -1))).toList();
        });
  }

  /** Returns the roles of the files that this run was given. */
  private List<String> roles() {
    return command.commandLine().getParseResult().matchedArgs().stream()
        .filter(given -> given.paramLabel().startsWith("FILE"))
        .map(
            given ->
                given instanceof OptionSpec option ? option.longestName().substring(2) : ARGUMENT)
        .filter(role -> !role.equals("out"))
        .toList();
  }

  private static boolean hasRole(String value, List<String> roles) {
    return roles.stream().anyMatch(role -> value.startsWith(role + "="));
  }

  private static char mark(String value) {
    if (value.length() != 1 && !MARKS.containsKey(value)) {
      throw new BadInputException(
          "'" + value + "' is not one character, nor comma, point, semicolon, tab or space.");
    }
    return MARKS.getOrDefault(value, value.charAt(0));
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      throw new BadInputException(
          "'" + name + "' is not a known encoding. Try one like windows-1252 or UTF-16LE.",
          unknown);
    }
  }

  private static int count(String value) {
    if (!value.matches("\\d{1,9}")) {
      throw new BadInputException("'" + value + "' is not a number of lines.");
    }
    return Integer.parseInt(value);
  }

  /** One file, as options are applied to it. */
  private static final class Target {
    private final String role;
    private final List<String> roles;
    private DataFile file;

    Target(DataFile file, String role, List<String> roles) {
      this.file = file;
      this.role = role;
      this.roles = roles;
    }

    List<String> all(List<String> values) {
      return Stream.concat(general(values).stream(), own(values).stream()).toList();
    }

    /** Applies an option that takes one value. The file's own overrides that for every file. */
    void apply(String option, List<String> values, BiConsumer<ReadOptions, String> setter) {
      List<String> given = own(values).isEmpty() ? general(values) : own(values);
      if (given.size() > 1) {
        throw new BadInputException(
            "%s is given twice for one file. Say which file each is for, as in %s %s=%s."
                .formatted(option, option, role, given.get(0)));
      }
      if (!given.isEmpty()) {
        file =
            Choices.naming(
                option, () -> file.with(changed -> setter.accept(changed, given.get(0))));
      }
    }

    private List<String> general(List<String> values) {
      return values.stream().filter(value -> !hasRole(value, roles)).toList();
    }

    private List<String> own(List<String> values) {
      return values.stream()
          .filter(value -> value.startsWith(role + "="))
          .map(value -> value.substring(role.length() + 1))
          .toList();
    }
  }
}
