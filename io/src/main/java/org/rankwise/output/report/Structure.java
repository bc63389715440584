package org.rankwise.output.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.ColumnUnits;
import org.rankwise.core.problem.Scope;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.model.Term;

/** The sections on a fit's matrices: their spectra, coefficients and loadings. */
final class Structure {
  private static final int MOST_SPECTRA = 12;
  private static final int MOST_MAPS = 8;
  private static final int MOST_VALUES = 60;
  private static final int MOST_COMPONENTS = 12;

  private final DrawFit fit;
  private final Table y;

  Structure(DrawFit fit) {
    this.fit = fit;
    y = fit.model().responses();
  }

  /** Returns the terms for which a rank means something. */
  static List<Term> ranked(Fit fit) {
    return fit.model().terms().stream().filter(TermShape::hasLoadings).toList();
  }

  Section spectra() {
    List<Term> terms = strongestFirst().filter(term -> largest(term) > 0).toList();
    return new Section(
        "Spectrum",
        "The singular values of each term's contribution, in units of the noise sd. The rank counts those above "
            + (fit.isPointEstimate() ? "zero." : "the largest that noise alone would give.")
            + omitted(terms.size(), MOST_SPECTRA),
        terms.stream().limit(MOST_SPECTRA).map(this::spectrum).toList());
  }

  Section coefficients() {
    List<Term> terms =
        strongestFirst()
            .filter(term -> term.predictors().isPresent() && largest(term) > 0)
            .toList();
    return new Section(
        "Coefficients",
        "The change in each response, in its own sd, for one sd more of each predictor. Responses run down and predictors across."
            + omitted(terms.size(), MOST_MAPS),
        terms.stream().limit(MOST_MAPS).map(this::standardised).toList());
  }

  Section loadings() {
    List<Term> terms = strongestFirst().filter(term -> fit.rank(term.name()) > 0).toList();
    return new Section(
        "Loadings",
        "How each column of the table weighs on a term's components, the strongest at the top. Each component has unit length, and its sign is arbitrary."
            + omitted(terms.size(), MOST_MAPS),
        terms.stream().limit(MOST_MAPS).map(this::loadingsOf).toList());
  }

  private Chart spectrum(Term term) {
    double[] all = fit.spectrum(term.name());
    int rank = fit.rank(term.name());
    int count = Math.min(fit.isPointEstimate() ? rank : all.length, MOST_VALUES);
    int counted = Math.min(rank, count);
    Plot plot =
        new Plot(
                Shown.term(term)
                    + ": rank "
                    + rank
                    + (count < rank ? ", the first " + count + " shown" : ""),
                "component",
                "singular value")
            .bars("in the rank", Plot.places(1, counted), Arrays.copyOf(all, counted))
            .bars(
                "not counted",
                Plot.places(counted + 1, count - counted),
                Arrays.copyOfRange(all, counted, count));
    double edge = fit.noiseEdge(term.name());
    return fit.isPointEstimate()
        ? plot
        : plot.guide("noise alone", new double[] {0, count + 1}, new double[] {edge, edge});
  }

  private Chart standardised(Term term) {
    Table x = term.predictors().orElseThrow();
    double[] perResponse =
        Arrays.stream(ColumnUnits.of(y, true, true).scale()).map(sd -> 1 / sd).toArray();
    DMatrixRMaj scaled =
        Matrices.scaleRows(fit.term(term.name()).mean(), ColumnUnits.of(x, true, true).scale());
    return new HeatMap(
        Shown.term(term),
        y.columnNames(),
        x.columnNames(),
        Matrices.scaleRows(Matrices.transpose(scaled), perResponse));
  }

  private Chart loadingsOf(Term term) {
    DMatrixRMaj all = fit.components(term.name()).loadings();
    int count = Math.min(all.numCols, MOST_COMPONENTS);
    int[] columns = Scope.ofColumns(term, y).indices();
    return new HeatMap(
        Shown.term(term)
            + (count < all.numCols
                ? ", the first " + count + " of " + all.numCols + " components"
                : ""),
        IntStream.rangeClosed(1, count).mapToObj(Integer::toString).toList(),
        Arrays.stream(columns).mapToObj(y.columnNames()::get).toList(),
        Matrices.transpose(Matrices.rows(Matrices.columns(all, 0, count), columns)));
  }

  private Stream<Term> strongestFirst() {
    return ranked(fit).stream().sorted(Comparator.comparingDouble(term -> -largest(term)));
  }

  private double largest(Term term) {
    return Arrays.stream(fit.spectrum(term.name())).max().orElse(0);
  }

  private static String omitted(int terms, int most) {
    return terms > most ? " The strongest " + most + " of " + terms + " terms are shown." : "";
  }
}
