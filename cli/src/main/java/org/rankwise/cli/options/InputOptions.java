package org.rankwise.cli.options;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.input.formats.ReadOptions;
import org.rankwise.input.formats.ReadOptions.ColumnCode;
import org.rankwise.input.tables.DataFile;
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
      names = "--header-rows",
      paramLabel = "N",
      description = "The rows of the header, of which the first names the columns.")
  List<String> headerRows = new ArrayList<>();

  @Option(
      names = "--row-names",
      paramLabel = "yes|no|COLUMN",
      description = "Whether the first column names the rows, or which does.")
  public List<String> rowNames = new ArrayList<>();

  @Option(
      names = "--separator",
      paramLabel = "C",
      description = "comma, semicolon, tab, space, or any text such as ::.")
  public List<String> separator = new ArrayList<>();

  @Option(
      names = "--quotes",
      paramLabel = "yes|no",
      description = "Whether quotes enclose fields, or are plain text.")
  List<String> quotes = new ArrayList<>();

  @Option(
      names = "--comments",
      paramLabel = "yes|no",
      description = "Whether a row that starts with # is a comment.")
  List<String> comments = new ArrayList<>();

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

  @Option(names = "--skip-last", paramLabel = "N", description = "Lines to pass over at the end.")
  List<String> skipLast = new ArrayList<>();

  @Option(
      names = "--missing",
      paramLabel = "[COLUMN=]WORD",
      description = "One more spelling of a hole, such as -999 or q1:q9=99. May be repeated.")
  List<String> missing = new ArrayList<>();

  @Option(
      names = "--ignore",
      paramLabel = "COLUMN,...",
      description = "Columns to leave out, by name, place from 1, range a:d or pattern LFQ*.")
  List<String> ignore = new ArrayList<>();

  @Option(
      names = "--keep",
      paramLabel = "COLUMN,...",
      description = "The only columns to read beside the row names, given as for --ignore.")
  List<String> keep = new ArrayList<>();

  @Option(
      names = "--unlisted",
      paramLabel = "missing|zero",
      description = "What the cells are that a sparse file leaves out.")
  List<String> unlisted = new ArrayList<>();

  /** The files handed out so far, by role. */
  private final Map<String, DataFile> files = new LinkedHashMap<>();

  private @Nullable DataFile standardInput;
  private String standardInputRole = "";

  /** Returns a file with the options that apply to it. */
  public DataFile file(Path path, String role) {
    return file(path, role, roles());
  }

  /** Does the same for a command that gives its files other roles. */
  public DataFile file(Path path, String role, List<String> roles) {
    Target target = new Target(open(path, role), role, roles);
    target.apply(
        "--header", header, (file, value) -> file.header = Choices.parse("It", value, YES_NO));
    target.apply(
        "--row-names",
        rowNames,
        (file, value) -> {
          file.rowNames = YES_NO.get(value.toLowerCase(Locale.ROOT));
          file.rowNameColumn = file.rowNames == null ? value : null;
        });
    target.apply("--separator", separator, (file, value) -> file.separator = separator(value));
    target.apply(
        "--quotes", quotes, (file, value) -> file.quotes = Choices.parse("It", value, YES_NO));
    target.apply(
        "--comments",
        comments,
        (file, value) -> file.comments = Choices.parse("It", value, YES_NO));
    target.apply("--header-rows", headerRows, (file, value) -> file.headerRows = count(value));
    target.apply("--skip-last", skipLast, (file, value) -> file.skipLast = count(value));
    target.apply("--decimal", decimal, (file, value) -> file.decimal = mark(value));
    target.apply("--encoding", encoding, (file, value) -> file.encoding = charset(value));
    target.apply("--sheet", sheet, (file, value) -> file.sheet = value);
    target.apply("--skip", skip, (file, value) -> file.skip = count(value));
    target.apply(
        "--unlisted",
        unlisted,
        (file, value) ->
            file.unlistedAreZero = Choices.parse("It", value, Unlisted.class) == Unlisted.ZERO);
    DataFile declared =
        target.file.with(
            file -> {
              file.missing =
                  target.all(missing).stream().filter(word -> !namesColumns(word)).toList();
              file.columnCodes = columnCodes(target);
              file.ignored = target.all(ignore);
              file.kept = target.all(keep);
            });
    files.put(role, declared);
    return declared;
  }

  private DataFile open(Path path, String role) {
    if (!path.toString().equals("-")) {
      return DataFile.of(path);
    }
    if (standardInput == null) {
      standardInput = DataFile.of(System.in, "standard input");
      standardInputRole = role;
    } else if (!role.equals(standardInputRole) && keep.isEmpty() && ignore.isEmpty()) {
      throw new BadInputException(
          "Standard input is one table, but '-' is given for both %s and %s. Name a file for one, or share out the columns with --keep %s=COLUMNS --keep %s=COLUMNS."
              .formatted(standardInputRole, role, standardInputRole, role));
    }
    return standardInput;
  }

  /** Tells COLUMN=WORD from a word such as "<=5". */
  private static boolean namesColumns(String value) {
    return value.matches("(?s)(?![<>]?=)[^=]+=.*");
  }

  private List<ColumnCode> columnCodes(Target target) {
    List<String> own = target.own(missing);
    List<ColumnCode> codes = new ArrayList<>();
    for (String value : target.all(missing)) {
      if (namesColumns(value)) {
        String columns = value.substring(0, value.indexOf('='));
        Runnable ifAbsent =
            own.contains(value) ? null : () -> requireElsewhere(value, columns, target);
        codes.add(new ColumnCode(columns, value.substring(columns.length() + 1), ifAbsent));
      }
    }
    return codes;
  }

  /** A mistyped role or column would leave -999 among the data, so some file must have it. */
  private void requireElsewhere(String value, String columns, Target target) {
    if (files.entrySet().stream()
        .noneMatch(
            file -> !file.getKey().equals(target.role) && file.getValue().hasColumns(columns))) {
      boolean unopened = !files.keySet().containsAll(target.roles);
      throw new BadInputException(
          "--missing '%s' names no file of this run and no column of %s. Before '=' put a column, or one of: %s.%s"
              .formatted(
                  value,
                  files.values().stream()
                      .map(DataFile::toString)
                      .collect(Collectors.joining(" or ")),
                  String.join(", ", target.roles),
                  unopened
                      ? " For a column of another file, put both, as in ROLE=" + value + "."
                      : ""));
    }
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

  private static String separator(String value) {
    // A word is a mistyped name, far more likely than a separator.
    return value.matches("\\p{L}{2,}") || MARKS.containsKey(value)
        ? String.valueOf(mark(value))
        : value.replace("\\t", "\t");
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
