package org.rankwise.output;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.problem.Scope;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.fit.Components;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Summary;
import org.rankwise.model.Term;

/** Writes what a decomposition found: ranks, variance explained, scores and loadings. */
public final class ModuleTables {
  private static final String MODULES = "modules.csv";
  private static final String VARIANCE = "variance.csv";
  private static final String SCORES = "scores.csv";
  private static final String LOADINGS = "loadings.csv";

  /** The files that {@link #write} makes. */
  public static final List<String> FILES = List.of(MODULES, VARIANCE, SCORES, LOADINGS);

  private final Fit fit;
  private final Table y;
  private final Map<Term, Components> modules = new LinkedHashMap<>();

  /** Decomposes each low-rank term of a fit. */
  public ModuleTables(Fit fit) {
    this.fit = fit;
    y = fit.model().responses();
    fit.model().terms().stream()
        .filter(term -> TermShape.hasRowFactors(term) && TermShape.hasLoadings(term))
        .forEach(term -> modules.put(term, fit.components(term.name())));
  }

  /** Returns each module's rank by its name. */
  public Map<String, Integer> ranks() {
    Map<String, Integer> ranks = new LinkedHashMap<>();
    modules.forEach((term, components) -> ranks.put(term.name(), components.values().length));
    return ranks;
  }

  /** Writes the files. Loadings belong to the features, and scores to the other side. */
  public void write(ResultFolder folder, double level, boolean featuresAreRows) {
    folder.write(
        MODULES,
        out -> {
          CsvLines lines = new CsvLines(out);
          lines.write(List.of("module", "rank"));
          ranks().forEach((name, rank) -> lines.write(List.of(name, rank.toString())));
        });
    folder.write(VARIANCE, out -> writeShares(new CsvLines(out), level));
    folder.write(SCORES, out -> writeVectors(new CsvLines(out), !featuresAreRows, true));
    folder.write(LOADINGS, out -> writeVectors(new CsvLines(out), featuresAreRows, false));
  }

  private void writeShares(CsvLines lines, double level) {
    lines.write(List.of("module", "row_set", "column_set", "estimate", "sd", "lower", "upper"));
    for (Term term : modules.keySet()) {
      Estimates shares = fit.varianceShares(term.name());
      for (int r : Scope.ofRows(term, y).sets().stream().toArray()) {
        for (int c : Scope.ofColumns(term, y).sets().stream().toArray()) {
          Summary share = shares.summary(r, c, level);
          lines.write(
              List.of(term.name(), shares.rowNames().get(r), shares.columnNames().get(c)), share);
        }
      }
    }
  }

  /**
   * Scores carry the singular values, so that scores times loadings is the module over the noise.
   */
  private void writeVectors(CsvLines lines, boolean ofRows, boolean scaled) {
    lines.write(List.of("module", "component", "set", "name", "value"));
    Partition sets = ofRows ? y.rowSets() : y.columnSets();
    modules.forEach(
        (term, components) -> {
          DMatrixRMaj vectors = ofRows ? components.scores() : components.loadings();
          for (int set :
              (ofRows ? Scope.ofRows(term, y) : Scope.ofColumns(term, y))
                  .sets().stream().toArray()) {
            List<String> labels =
                BlockView.labels(ofRows ? y.rowNames() : y.columnNames(), sets, set);
            for (int k = 0; k < vectors.numCols; k++) {
              for (int n = 0; n < labels.size(); n++) {
                lines.write(
                    List.of(
                        term.name(), Integer.toString(k + 1), sets.names().get(set), labels.get(n)),
                    vectors.get(sets.from(set) + n, k) * (scaled ? components.values()[k] : 1));
              }
            }
          }
        });
  }
}
