package org.rankwise.core.draws;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.screening.Finding;
import org.rankwise.core.screening.ModelScreen;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Components;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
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
        runningMean);
  }

  /** Returns the largest value that noise alone would give a term's {@link #spectrum}. */
  public double noiseEdge(String name) {
    return spectra(name).edge();
  }

  /** Returns the point predictions that were averaged while sampling, if any were. */
  public Optional<DMatrixRMaj> runningMean() {
    return Optional.ofNullable(runningMean);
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
    Term term = model.terms().get(index);
    List<String> rowNames =
        switch (term.kind()) {
          case INTERCEPT -> List.of("(Intercept)");
          case REGRESSION -> term.predictors().orElseThrow().columnNames();
          case LOW_RANK, ROW_EFFECTS -> rowNames();
        };
    return new TermEstimates(
        rowNames,
        columnNames(),
        drawsFor(term).stream().map(draw -> draw.terms().get(index)).toList());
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
        rowNames(),
        columnNames(),
        new SurfaceDraws(surface, drawsFor(term)),
        column -> DoubleUnaryOperator.identity());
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
    return new MeanEstimates(rowNames(), columnNames(), wholeMean(), predictive::expectation);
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
    return new PredictiveEstimates(
        model,
        predictive,
        predictors.rowNames(),
        new SurfaceDraws(MeanSurface.ofNewRows(model, predictors), lightDraws),
        true);
  }

  @Override
  public Prediction predictCell(String row, String column, double level) {
    return chosenCells.get().predict(row, column, level);
  }

  @Override
  public Estimates predictRows(Table rows) {
    if (model.terms().stream().anyMatch(term -> term.predictors().isPresent())) {
      throw new BadInputException("The fit has predictors. Give them for the new rows too.");
    }
    return predictRows(rows, rows);
  }

  @Override
  public Estimates predictRows(Table rows, Table predictors) {
    return twinFills.get().over(new NewRowEstimates(this, predictive, rows, predictors), rows);
  }

  @Override
  public List<Table> imputations(int count, long seed) {
    return new Imputations(this, count, seed);
  }

  private Spectra spectra(String name) {
    return spectra.computeIfAbsent(name, key -> new Spectra(this, indexOf(key)));
  }

  private SurfaceDraws wholeMean() {
    return new SurfaceDraws(MeanSurface.ofFittedRows(model, term -> true), fullDraws, runningMean);
  }

  private List<Draw> drawsFor(Term term) {
    return term.kind().hasRowFactors() ? fullDraws : lightDraws;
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
