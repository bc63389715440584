package org.rankwise.cli.regress;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.cli.fitting.FitJob;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.Heading;
import org.rankwise.compare.Comparison;
import org.rankwise.data.Table;
import org.rankwise.fit.Engine;
import org.rankwise.fit.Fit;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.method.catalogue.MethodCatalogue;
import org.rankwise.output.CsvLines;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.report.Plot;
import org.rankwise.output.report.Section;
import org.rankwise.recipe.Cohorts;
import org.rankwise.recipe.Recipe;
import org.rankwise.variational.VariationalBayes;
import picocli.CommandLine.Option;

/** The --compare option of regress: several methods cross-validated on the same folds of rows. */
@Heading("Checks")
final class ComparisonOptions {
  private static final String FILE = "comparison.csv";
  private static final int FOLDS = 5;

  /** A fold needs only a posterior mean, for which one chain of this length is ample. */
  private static final int DRAWS = 500;

  private static final List<String> PRIORS =
      Stream.of(RegressionOptions.Family.values()).map(Choices::label).toList();

  @Option(
      names = "--compare",
      split = ",",
      paramLabel = "NAME",
      description =
          "Also cross-validates these methods, or these priors under gibbs, each with its defaults.")
  List<String> names = new ArrayList<>();

  private final Map<String, Function<Table, Fit>> methods = new LinkedHashMap<>();
  private List<Comparison> ranked = List.of();

  /** Checks the names before any fit, and returns the files that {@link #write} will make. */
  List<String> prepare(RegressionOptions terms, Table x, FitJob job) {
    for (String typed : names) {
      String name = typed.toLowerCase(Locale.ROOT);
      Engine engine = Choices.parse("--compare", name, engines(job.seed()));
      RegressionOptions plain = new RegressionOptions();
      plain.noIntercept = terms.noIntercept;
      plain.noStandardize = terms.noStandardize;
      plain.prior = PRIORS.contains(name) ? name : null;
      if (engine instanceof Recipe && !name.equals("arrr")) {
        plain.leavePriorToMethod();
      }
      methods.put(
          name, y -> Choices.naming("--compare " + name, () -> engine.fit(plain.model(x, y))));
    }
    job.alsoShow(fit -> section());
    return names.isEmpty() ? List.of() : List.of(FILE);
  }

  /** Runs the comparison, writes its table and returns each method's error, the best first. */
  Map<String, Double> write(Table y, FitJob job, ResultFolder folder) {
    ranked = Comparison.ofRows(y, methods, FOLDS, job.seed(), job.threads());
    folder.write(
        FILE,
        out -> {
          CsvLines lines = new CsvLines(out);
          lines.write(List.of("method", "error", "se", "excess", "excess_se", "unconverged_folds"));
          ranked.forEach(
              row ->
                  lines.write(
                      List.of(row.method()),
                      row.error(),
                      row.standardError(),
                      row.excess(),
                      row.excessError(),
                      row.unconverged()));
        });
    Map<String, Double> errors = new LinkedHashMap<>();
    ranked.forEach(row -> errors.put(row.method(), row.error()));
    return errors;
  }

  /** Methods that need an option, such as --index or --cohort, are left out. */
  private static Map<String, Engine> engines(long seed) {
    Map<String, Engine> engines = new LinkedHashMap<>();
    Mcmc gibbs = Mcmc.gibbs().chains(1).threads(1).draws(DRAWS).seed(seed);
    Stream.concat(Stream.of("auto", "gibbs"), PRIORS.stream())
        .forEach(name -> engines.put(name, gibbs));
    for (MethodCatalogue.Item method : MethodCatalogue.of("regress").values()) {
      Engine usual = method.engine().orElse(null);
      if (usual instanceof VariationalBayes approximation) {
        engines.put(method.name(), approximation.seed(seed));
      } else if (usual instanceof Recipe recipe && method.api() != Cohorts.class) {
        engines.put(method.name(), recipe.seed(seed).threads(1));
      }
    }
    return engines;
  }

  private Section section() {
    double[] places = IntStream.range(0, ranked.size()).asDoubleStream().toArray();
    Plot plot =
        new Plot("Error on held-out rows", "method", "share of variance left")
            .categories(ranked.stream().map(Comparison::method).toList())
            .bars("error", places, ranked.stream().mapToDouble(Comparison::error).toArray());
    String text =
        ranked.stream()
            .skip(1)
            .map(
                row ->
                    String.format(
                        Locale.ROOT,
                        " %s is behind by %.4f (standard error %.4f).",
                        row.method(),
                        row.excess(),
                        row.excessError()))
            .collect(
                Collectors.joining(
                    "", "Five-fold cross-validation over rows, the best method first.", ""));
    return new Section("Comparison", text, ranked.isEmpty() ? List.of() : List.of(plot));
  }
}
