package org.rankwise.core.draws;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.check.LazyList;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.TermShape;
import org.rankwise.core.screening.Finding;
import org.rankwise.core.screening.ModelScreen;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Components;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.fit.NewRows;
import org.rankwise.fit.Prediction;
import org.rankwise.model.Model;
import org.rankwise.model.Term;

/**
 * A fit held as draws in original units; a point estimate is a single draw. Row factors take most
 * of the memory, so they are kept for fewer draws than everything else.
 */
public class DrawFit implements Fit {
  private final Model model;
  private final Outcome outcome;
  private final List<Draw> lightDraws;
  private final List<Draw> fullDraws;
  private final @Nullable DMatrixRMaj runningMean;
  private final @Nullable Draw meanDraw;
  private final Map<String, Spectra> spectra = new ConcurrentHashMap<>();
  private final Predictive predictive;
  private final Supplier<ChosenCells> chosenCells;
  private final Supplier<TwinFills> twinFills;
  private final Supplier<List<String>> findings;

  /** Wraps draws: {@code lightDraws} may lack row factors, and {@code fullDraws} have them. */
  public DrawFit(Model model, Outcome outcome, List<Draw> lightDraws, List<Draw> fullDraws) {
    this(model, outcome, lightDraws, fullDraws, null);
  }

  /** Takes also each cell's point prediction, averaged over more draws than could be kept. */
  public DrawFit(
      Model model,
      Outcome outcome,
      List<Draw> lightDraws,
      List<Draw> fullDraws,
      @Nullable DMatrixRMaj runningMean) {
    this(model, outcome, lightDraws, fullDraws, runningMean, null);
  }

  /** Takes also any {@link MeanDraw} of more draws than these. */
  public DrawFit(
      Model model,
      Outcome outcome,
      List<Draw> lightDraws,
      List<Draw> fullDraws,
      @Nullable DMatrixRMaj runningMean,
      @Nullable Draw meanDraw) {
    this.meanDraw = meanDraw;
    this.runningMean = runningMean;
    this.model = model;
    this.outcome = outcome;
    this.lightDraws = List.copyOf(lightDraws);
    this.fullDraws = List.copyOf(fullDraws);
    predictive = new Predictive(model.likelihood(), lightDraws.size() == 1);
    twinFills = new Lazy<>(() -> new TwinFills(model));
    findings = new Lazy<>(() -> ModelScreen.warnings(model));
    chosenCells =
        new Lazy<>(() -> new ChosenCells(this, predictive, imputed(wholeMean().rowByRow())));
  }

  /** Returns the draws behind a fit, refusing one that no engine of ours made. */
  public static DrawFit of(Fit fit) {
    if (fit instanceof DrawFit draws) {
      return draws;
    }
    throw new BadInputException(
        "This needs a fit made by one of Rankwise's engines, not a "
            + fit.getClass().getName()
            + ".");
  }

  /** Tells whether the fit is one draw, and so has no uncertainty. */
  public boolean isPointEstimate() {
    return lightDraws.size() == 1;
  }

  /** Returns the same fit with at most this many evenly spaced draws. */
  public DrawFit thinned(int most) {
    return new DrawFit(
        model,
        outcome,
        Draw.evenlySpaced(lightDraws, most),
        Draw.evenlySpaced(fullDraws, most),
        runningMean,
        meanDraw);
  }

  /** Returns the largest value that noise alone would give a term's {@link #spectrum}. */
  public double noiseEdge(String name) {
    return spectra(name).edge();
  }

  /** Returns the point predictions that were averaged while sampling, if any were. */
  public Optional<DMatrixRMaj> runningMean() {
    return Optional.ofNullable(runningMean);
  }

  /** Returns the {@link MeanDraw} of a fit that was thinned. */
  public Optional<Draw> meanDraw() {
    return Optional.ofNullable(meanDraw);
  }

  /** Returns the draws that may lack row factors. */
  public List<Draw> lightDraws() {
    return lightDraws;
  }

  /** Returns the draws that have row factors. */
  public List<Draw> fullDraws() {
    return fullDraws;
  }

  @Override
  public Model model() {
    return model;
  }

  @Override
  public String method() {
    return outcome.method();
  }

  @Override
  public boolean converged() {
    return outcome.converged();
  }

  @Override
  public double seconds() {
    return outcome.seconds();
  }

  @Override
  public List<String> warnings() {
    // Any findings that an engine passes on are about the tables of its inner fits.
    return Stream.concat(
            findings.get().stream(),
            outcome.warnings().stream().filter(warning -> !Finding.isMessage(warning)))
        .toList();
  }

  @Override
  public Estimates term(String name) {
    int index = indexOf(name);
    return new TermMatrices(model, index).estimates(drawsFor(model.terms().get(index)));
  }

  @Override
  public List<String> parameterNames() {
    return parameters().names();
  }

  @Override
  public Estimates parameter(String name) {
    return parameters().estimates(name, lightDraws);
  }

  @Override
  public List<DMatrixRMaj> draws(String name) {
    Function<Draw, DMatrixRMaj> reader;
    if (model.terms().stream().anyMatch(term -> term.name().equals(name))) {
      TermMatrices matrices = new TermMatrices(model, indexOf(name));
      reader = draw -> matrices.of(draw).matrix();
    } else if (parameterNames().contains(name)) {
      NamedParameters parameters = parameters();
      reader = draw -> parameters.matrix(name, draw);
    } else {
      throw new BadInputException(
          "The fit has no term or parameter '%s'. Its terms are %s, and its parameters %s."
              .formatted(name, model.terms().stream().map(Term::name).toList(), parameterNames()));
    }
    return LazyList.of(fullDraws.size(), s -> reader.apply(fullDraws.get(s)));
  }

  /** Returns the reader of the noise and the named blocks. */
  public NamedParameters parameters() {
    return new NamedParameters(model, lightDraws.get(0));
  }

  @Override
  public Estimates importance(String name) {
    return Importance.of(this, indexOf(name));
  }

  @Override
  public Estimates contribution(String name) {
    Term term = model.terms().get(indexOf(name));
    MeanSurface surface = MeanSurface.ofFittedRows(model, other -> other.name().equals(name));
    return new MeanEstimates(
        rowNames(), columnNames(), new SurfaceDraws(surface, drawsFor(term)), null);
  }

  @Override
  public double[] spectrum(String name) {
    return spectra(name).values();
  }

  @Override
  public int rank(String name) {
    return spectra(name).rank();
  }

  @Override
  public Components components(String name) {
    return spectra(name).components();
  }

  @Override
  public Estimates varianceShares(String name) {
    return VarianceShares.of(this, indexOf(name));
  }

  @Override
  public Estimates noise() {
    int columns = columnNames().size();
    return new TermEstimates(
        model.responses().rowSets().names(),
        columnNames(),
        lightDraws.stream()
            .map(
                draw ->
                    new Factors(
                        null,
                        Matrices.transpose(
                            DMatrixRMaj.wrap(
                                draw.variances().length / columns,
                                columns,
                                Arrays.stream(draw.variances()).map(Math::sqrt).toArray()))))
            .toList());
  }

  @Override
  public Estimates fitted() {
    return new MeanEstimates(rowNames(), columnNames(), wholeMean(), new Expectations(model, true));
  }

  @Override
  public Estimates imputed() {
    return imputed(wholeMean());
  }

  private Estimates imputed(SurfaceDraws surface) {
    return withTwins(new PredictiveEstimates(model, predictive, rowNames(), surface, false));
  }

  /** Fills the holes of duplicated variables from their twins. */
  protected final Estimates withTwins(Estimates cells) {
    return twinFills.get().over(cells);
  }

  /** Does the same in an imputed table. */
  Table withTwins(Table completed) {
    return twinFills.get().over(completed);
  }

  @Override
  public Estimates predict(Table predictors) {
    return predictNew(NewRows.of(predictors));
  }

  @Override
  public Estimates predictNew(NewRows rows) {
    Optional<Table> observed = rows.observed();
    if (observed.isPresent()) {
      return given(observed.get(), rows, IntStream.range(0, rows.ids().size()).toArray());
    }
    if (!rows.limits().isEmpty()) {
      throw new BadInputException(
          "The new rows have limits but no responses. Give those with NewRows.observed, with a censored cell as its limit.");
    }
    return new PredictiveEstimates(
        model,
        predictive,
        rows.ids(),
        new SurfaceDraws(NewRowSurface.of(model, rows), lightDraws),
        true);
  }

  @Override
  public Prediction predictCell(String row, String column, double level) {
    return chosenCells.get().predict(row, column, level);
  }

  @Override
  public Estimates predictRows(Table rows) {
    return predictNew(NewRows.named(rows.rowNames()).observed(rows));
  }

  @Override
  public Estimates predictRows(Table rows, Table predictors) {
    return given(rows, NewRows.of(predictors), NewRowEstimates.placesOf(rows, predictors));
  }

  private Estimates given(Table observed, NewRows known, int[] places) {
    return twinFills
        .get()
        .over(new NewRowEstimates(this, predictive, observed, known, places), observed);
  }

  @Override
  public List<Table> imputations(int count, long seed) {
    return new Imputations(this, count, seed);
  }

  private Spectra spectra(String name) {
    return spectra.computeIfAbsent(name, key -> new Spectra(this, indexOf(key)));
  }

  private SurfaceDraws wholeMean() {
    return new SurfaceDraws(MeanSurface.of(model), fullDraws, runningMean, meanDraw);
  }

  private List<Draw> drawsFor(Term term) {
    return TermShape.hasRowFactors(term) ? fullDraws : lightDraws;
  }

  private List<String> rowNames() {
    return model.responses().rowNames();
  }

  private List<String> columnNames() {
    return model.responses().columnNames();
  }

  private int indexOf(String name) {
    List<String> names = model.terms().stream().map(Term::name).toList();
    if (!names.contains(name)) {
      throw new BadInputException(
          "The model has no term '" + name + "'. Its terms are " + names + ".");
    }
    return names.indexOf(name);
  }
}
