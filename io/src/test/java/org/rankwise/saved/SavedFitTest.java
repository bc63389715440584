package org.rankwise.saved;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Outcome;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.problem.LikelihoodForm;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.dataset.PredictorEncoding;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Summary;
import org.rankwise.input.tables.Encoding;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Splines;
import org.rankwise.model.Term;
import org.rankwise.output.AtomicFile;
import org.rankwise.output.ResultFolder;

class SavedFitTest {
  private static final PredictorEncoding ENCODING =
      new Encoding(List.of(new Encoding.Variable("soil", List.of("clay", "sand"), true)));

  @TempDir Path folder;

  @Test
  void anOpenedFitAnswersExactlyAsTheOriginal() throws IOException {
    for (int seed = 0; seed < 30; seed++) {
      Fit fit = RandomFits.of(seed);
      SavedFit.of(fit).withEncoding(ENCODING).save(file());
      byte[] bytes = Files.readAllBytes(file());
      SavedFit opened = SavedFit.open(folder);
      assertThat(answers(opened.fit())).as("seed " + seed).isEqualTo(answers(fit));
      assertThat(opened.encoding()).contains(ENCODING);
      assertThat(opened.notes()).isEmpty();
      opened.save(file());
      assertThat(file()).hasBinaryContent(bytes);
    }
  }

  @Test
  void aChangedOrCutFileGivesTheSameFitOrOurOwnError() throws IOException {
    Rng rng = Rng.stream(1);
    for (int seed = 0; seed < 5; seed++) {
      SavedFit.of(RandomFits.of(seed)).save(file());
      byte[] whole = Files.readAllBytes(file());
      List<Object> expected = answers(SavedFit.open(file()).fit());
      for (int trial = 0; trial < 150; trial++) {
        byte[] bytes =
            Arrays.copyOf(whole, trial % 5 == 0 ? rng.nextInt(whole.length) : whole.length);
        if (bytes.length == whole.length) {
          bytes[rng.nextInt(bytes.length)] ^= (byte) (1 + rng.nextInt(255));
        }
        Files.write(file(), bytes);
        tryOpening().ifPresent(fit -> assertThat(answers(fit)).isEqualTo(expected));
      }
    }
  }

  @Test
  void wrongContentUnderRightChecksumsGivesAFitOrOurOwnError() throws IOException {
    Rng rng = Rng.stream(2);
    List<String> values =
        List.of("-1", "0", "1", "2147483647", "1e300", "null", "[]", "{}", "\"x\"", "true");
    List<byte[]> originals = new ArrayList<>();
    for (int seed = 0; seed < 9; seed++) {
      SavedFit.of(RandomFits.of(seed)).withEncoding(ENCODING).save(file());
      originals.add(Files.readAllBytes(file()));
    }
    for (int trial = 0; trial < 400; trial++) {
      Files.write(file(), originals.get(trial % originals.size()));
      if (trial % 2 == 0) {
        editManifest(
            text -> {
              List<MatchResult> found =
                  Pattern.compile("(?<=: )(\"[^\"]*\"|[\\w.]+|\\[[^\\[\\]{]*])")
                      .matcher(text)
                      .results()
                      .toList();
              MatchResult one = found.get(rng.nextInt(found.size()));
              return text.substring(0, one.start())
                  + values.get(rng.nextInt(values.size()))
                  + text.substring(one.end());
            });
      } else {
        rewrite(
            (name, bytes) -> {
              if (name.endsWith(".i32") && rng.nextInt(4) == 0) {
                bytes[rng.nextInt(bytes.length)] = (byte) rng.nextInt(256);
              }
              return rng.nextInt(40) == 0
                  ? Arrays.copyOf(bytes, rng.nextInt(bytes.length + 9))
                  : bytes;
            });
      }
      tryOpening()
          .ifPresent(fit -> assertThat(fit.imputed().mean().data).doesNotContain(Double.NaN));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "format,2,format 2",
    "family,\"gamma\",likelihood 'gamma'",
    "kind,\"spline\",term 'spline'"
  })
  void whatALaterReleaseAddsIsNamed(String key, String value, String words) throws IOException {
    SavedFit.of(RandomFits.of(1)).save(file());
    editManifest(
        text -> text.replaceFirst("\"" + key + "\" : [^,]*", "\"" + key + "\" : " + value));
    assertThatThrownBy(() -> SavedFit.open(file()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words, "newer Rankwise");
  }

  @Test
  void manyDrawsAreThinnedAndTheEstimatesKept() throws IOException {
    Rng rng = Rng.stream(3);
    Model model = Models.completion(Table.of(rng.normals(30, 4)));
    List<Draw> draws = RandomFits.draws(model, 400, rng);
    DrawFit fit = new DrawFit(model, new Outcome("gibbs", true, 1, List.of()), draws, draws);
    KeptDraws kept = KeptDraws.of(fit, 40_000, 32_000);
    try (OutputStream out = Files.newOutputStream(file())) {
      FitFormat.write(new FitFormat.Content(fit, null, kept.notes(), false), kept, out);
    }
    SavedFit opened = SavedFit.open(file());
    assertThat(Files.size(file())).isLessThan(80_000);
    assertThat(opened.notes()).singleElement().asString().contains("thinned evenly", "of 400");
    assertThat(opened.fit().imputed().mean().data).isEqualTo(fit.imputed().mean().data);
    Fit thinned =
        new DrawFit(model, new Outcome("gibbs", true, 1, List.of()), kept.light(), kept.full());
    assertThat(opened.fit().predictCell("3", "2", 0.9).summary().upper())
        .isCloseTo(thinned.predictCell("3", "2", 0.9).summary().upper(), within(1e-6));
  }

  @Test
  void aSmallTableMakesASmallFileThatPredictsAsTheFitDoes() throws IOException {
    Rng rng = Rng.stream(5);
    DMatrixRMaj y = Dense.outer(rng.normals(60, 2), rng.normals(6, 2));
    Arrays.setAll(y.data, k -> k % 5 == 0 ? Double.NaN : y.data[k] + 0.5 * rng.normal());
    Fit fit =
        Mcmc.gibbs().chains(2).warmup(100).draws(1000).seed(1).fit(Models.completion(Table.of(y)));
    SavedFit.of(fit).save(file());
    Fit opened = SavedFit.open(file()).fit();
    assertThat(Files.size(file())).isLessThan(1_000_000);
    double squares = 0;
    for (int k = 0; k < y.data.length; k += 5) {
      Summary own = fit.imputed().summary(k / 6, k % 6, 0.95);
      Summary saved = opened.imputed().summary(k / 6, k % 6, 0.95);
      assertThat(saved.estimate()).isCloseTo(own.estimate(), within(1e-10));
      squares += Math.pow((saved.upper() - own.upper()) / own.sd(), 2);
    }
    // Twice the error that 200 independent draws would give a cell that is half noise.
    assertThat(Math.sqrt(5 * squares / y.data.length)).isLessThan(0.15);
  }

  @Test
  void aLargeThinnedTableKeepsItsEstimates() throws IOException {
    Rng rng = Rng.stream(3);
    List<String> ids = IntStream.range(0, 1001).mapToObj(Integer::toString).toList();
    TableBuilder cells = Table.builder(ids, ids);
    IntStream.range(0, 1001).forEach(n -> cells.add(n, n, rng.normal()));
    Model model = Models.ratings(cells.build());
    // Two values in turn have a mean of low rank, and the 20 that are kept are all the first.
    List<Draw> two = RandomFits.draws(model, 2, rng);
    List<Draw> draws = IntStream.range(0, 40).mapToObj(s -> two.get(s % 2)).toList();
    DrawFit fit = new DrawFit(model, new Outcome("gibbs", true, 1, List.of()), draws, draws);
    try (OutputStream out = Files.newOutputStream(file())) {
      FitFormat.write(
          new FitFormat.Content(fit, null, List.of(), false), KeptDraws.of(fit, 1, 1), out);
    }
    SavedFit.of(SavedFit.open(file()).fit()).save(file());
    Fit opened = SavedFit.open(file()).fit();
    assertThat(opened.predictCell("3", "2", 0.9).summary().estimate())
        .isCloseTo(fit.predictCell("3", "2", 0.9).summary().estimate(), within(1e-8));
    assertThat(opened.model().terms().get(2).prior()).isEqualTo(model.terms().get(2).prior());
  }

  @Test
  void aUsersLikelihoodMustBeHandedBack() throws IOException {
    DrawFit base = RandomFits.of(4);
    Fit fit =
        new DrawFit(
            base.model().likelihood(new Uniform(2)),
            new Outcome("nuts", true, 1, List.of()),
            base.lightDraws(),
            base.fullDraws());
    SavedFit.of(fit).save(file());
    assertThat(answers(SavedFit.open(file(), new Uniform(2)).fit())).isEqualTo(answers(fit));
    assertThatThrownBy(() -> SavedFit.open(file())).hasMessageContainingAll("Uniform", "your own");
    assertThatThrownBy(() -> SavedFit.open(file(), new Uniform(3)))
        .hasMessageContaining("another density");
  }

  @Test
  void everyBuiltInLikelihoodCanBeRebuilt() throws ReflectiveOperationException {
    Map<Class<?>, Object> arguments =
        Map.of(double.class, 0.5, int.class, 3, Noise.class, Noise.shared());
    for (Method factory : Likelihoods.class.getMethods()) {
      List<Class<?>> types = List.of(factory.getParameterTypes());
      if (Likelihood.class.isAssignableFrom(factory.getReturnType())
          && arguments.keySet().containsAll(types)) {
        Likelihood made =
            (Likelihood) factory.invoke(null, types.stream().map(arguments::get).toArray());
        assertThat(LikelihoodForm.of(made).flatMap(LikelihoodForm::build).map(Object::toString))
            .as("LikelihoodForm must know " + factory)
            .contains(made.toString());
      }
    }
  }

  @Test
  void aFailedWriteLeavesTheEarlierFile() throws IOException {
    Files.writeString(file(), "earlier");
    assertThatThrownBy(
            () ->
                AtomicFile.write(
                    file(),
                    out -> {
                      out.write(new byte[1 << 20]);
                      throw new IOException("No space left on device");
                    }))
        .isInstanceOf(IOException.class);
    assertThat(file()).hasContent("earlier");
    assertThat(folder.toFile().list()).hasSize(1);
  }

  /** The fixture is never rewritten. Its expected values were worked out from its arrays alone. */
  @Test
  void format1StillOpens() throws Exception {
    SavedFit saved = SavedFit.open(Path.of(getClass().getResource("format-1.rankwise").toURI()));
    Fit fit = saved.fit();
    assertThat(fit.model().toString())
        .startsWith("Student-t(4.0) with a learned variance per response");
    assertThat(saved.encoding().orElseThrow().predictorNames())
        .containsExactly("dose", "soil=sand");
    assertThat(fit.term("B").mean().get(1, 2)).isCloseTo(1.568961274400036, within(1e-12));
    assertThat(fit.term("intercept").mean().get(0, 1)).isCloseTo(6.0355460302808135, within(1e-12));
    assertThat(fit.term("L").mean().get(7, 2)).isCloseTo(1.007646403127034, within(1e-12));
    assertThat(fit.term("row effects").mean().get(4, 0))
        .isCloseTo(-0.17728401745406006, within(1e-12));
    assertThat(fit.predictCell("=SUM(A1)", "<script>", 0.9).summary().estimate())
        .isEqualTo(9.146968657086939);
    assertThat(fit.model().responses().get(7, 2)).isEqualTo(12.164303405507539);
  }

  /** This fixture has what the first lacks: sets, weights, splines, families and thinned draws. */
  @Test
  void format1StillOpensWithItsOptionalParts() throws Exception {
    SavedFit saved =
        SavedFit.open(Path.of(getClass().getResource("format-1-mixed.rankwise").toURI()));
    Fit fit = saved.fit();
    Model model = fit.model();

    assertThat(model.likelihood().columns().stream().map(Object::toString))
        .containsExactlyElementsOf(
            Stream.of(
                    Likelihoods.gaussian(Noise.known(0.25)),
                    Likelihoods.quasi(0.3, 1.5),
                    Likelihoods.binomial(3),
                    Likelihoods.poisson(),
                    Likelihoods.negativeBinomial())
                .map(Object::toString)
                .toList());
    assertThat(model.weights().orElseThrow().get(0, 4)).isEqualTo(0.5);
    assertThat(model.terms().get(0).splines())
        .contains(new Splines("age", 0, 11, List.of("dose"), 4, 4));
    assertThat(model.terms().get(1).rowSets()).containsExactly("down");
    assertThat(model.terms().get(1).columnSets()).containsExactly("counted");
    assertThat(fit.term("B").mean().get(6, 2)).isCloseTo(0.0005257870292544858, within(1e-12));
    assertThat(fit.term("L").mean().get(7, 3)).isCloseTo(-0.026043412859107364, within(1e-12));
    assertThat(fit.fitted().mean().get(3, 0)).isEqualTo(-0.07736038387310615);
    assertThat(fit.converged()).isFalse();
    assertThat(fit.warnings()).containsExactly("A warning.");
    assertThat(saved.notes()).singleElement().asString().contains("20 of 60", "33 of 60");
  }

  private record Uniform(double width) implements Likelihood {
    @Override
    public Noise noise() {
      return Noise.known(1);
    }

    @Override
    public double logDensity(double observed, double mean, double variance) {
      return Math.abs(observed - mean) < width ? -Math.log(2 * width) : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double sample(double mean, double variance, UniformRandomProvider random) {
      return mean + random.nextDouble(-width, width);
    }
  }

  private static List<Object> answers(Fit fit) {
    Model model = fit.model();
    Table y = model.responses();
    List<Object> answers =
        new ArrayList<>(
            List.of(
                fit.method(),
                fit.converged(),
                fit.seconds(),
                fit.warnings(),
                model.toString(),
                model.scaling()));
    answers.addAll(List.of(y.rowNames(), y.columnNames(), y.rowSets().names()));
    y.forEach((i, j, value) -> answers.add(List.of(i, j, value)));
    answers.add(Arrays.toString(fit.imputed().mean().data));
    answers.add(fit.noise().summary(0, 0, 0.9));
    for (Term term : model.terms()) {
      answers.addAll(
          List.of(term.kind(), term.rowSets(), fit.term(term.name()).summary(0, 0, 0.9)));
    }
    if (!model.likelihood().toString().startsWith("Student")) {
      answers.add(fit.predictCell("=SUM(A1)", "<script>", 0.9));
      answers.add(fit.predictCell("new", "new", 0.9));
    }
    return answers;
  }

  private Optional<Fit> tryOpening() {
    try {
      return Optional.of(SavedFit.open(file()).fit());
    } catch (BadInputException refusal) {
      assertThat(refusal).hasMessageStartingWith("Cannot open the saved fit " + file());
      return Optional.empty();
    }
  }

  private void editManifest(UnaryOperator<String> edit) throws IOException {
    rewrite(
        (name, bytes) ->
            name.equals("manifest.json")
                ? edit.apply(new String(bytes, StandardCharsets.UTF_8))
                    .getBytes(StandardCharsets.UTF_8)
                : bytes);
  }

  private void rewrite(BiFunction<String, byte[], byte[]> change) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ArchiveWriter archive = new ArchiveWriter(out);
    try (ZipFile zip = new ZipFile(file().toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        archive.bytes(
            entry.getName(),
            change.apply(entry.getName(), zip.getInputStream(entry).readAllBytes()));
      }
    }
    archive.finish();
    Files.write(file(), out.toByteArray());
  }

  private Path file() {
    return folder.resolve(ResultFolder.SAVED_FIT);
  }
}
