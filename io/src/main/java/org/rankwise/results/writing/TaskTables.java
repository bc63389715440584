package org.rankwise.results.writing;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.input.tables.Margins;
import org.rankwise.method.catalogue.ModelTraits;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Term;
import org.rankwise.output.BlockView;
import org.rankwise.output.FitTables;
import org.rankwise.output.ModuleTables;
import org.rankwise.output.ResultFolder;

/** The tables that belong to a task. Each method returns its entries for the summary. */
public final class TaskTables {
  /** Beyond this many holes, listing each would take longer than anyone waits. */
  private static final long MOST_LISTED_HOLES = 20_000_000;

  private TaskTables() {}

  /** Tells whether a table has few enough holes for each to be listed. */
  public static boolean canListHoles(Table y) {
    return (long) y.rows() * y.columns() - y.observations() <= MOST_LISTED_HOLES;
  }

  /** Writes the tables of the task that a fit's model suggests. */
  public static Map<String, Object> suitedTo(
      Fit fit, FitTables tables, ResultFolder folder, double level) {
    Model model = fit.model();
    if (ModelTraits.isDecomposition(model)) {
      return decomposition(fit, tables, folder, level, hasFeaturesInRows(model));
    }
    if (model.terms().stream().anyMatch(TaskTables::describesRows)) {
      return regression(fit, tables, Margins.LABELLED);
    }
    if (canListHoles(model.responses())) {
      tables.imputations(fit, Margins.LABELLED);
    }
    return Map.of("rank", rank(fit, Models.LATENT, TaskTables::isLowRank));
  }

  /** Tells whether a model is linked, and takes its rows for the features. */
  public static boolean hasFeaturesInRows(Model model) {
    return ModelTraits.isDecomposition(model)
        && model.terms().stream()
            .filter(TermShape::isLevel)
            .findFirst()
            .map(TermShape::hasRowFactors)
            .orElseGet(() -> usuallyHasFeaturesInRows(model.responses()));
  }

  /** The features of a linked table are its rows, unless the blocks all share those. */
  public static boolean usuallyHasFeaturesInRows(Table linked) {
    return linked.rowSets().count() > 1 || linked.columnSets().count() == 1;
  }

  /** Writes the coefficients, the predictors' ranking and the fills. */
  public static Map<String, Object> regression(Fit fit, FitTables tables, Margins margins) {
    tables.coefficients(fit);
    tables.predictors(fit);
    tables.imputations(fit, margins);
    Map<String, Object> ranks = new LinkedHashMap<>();
    ranks.put("rank", rank(fit, Models.COEFFICIENTS, TaskTables::isRegression));
    ranks.put("latent_rank", rank(fit, Models.LATENT, TaskTables::isLowRank));
    return ranks;
  }

  /** Writes the modules, and the fills of each block. */
  public static Map<String, Object> decomposition(
      Fit fit, FitTables tables, ResultFolder folder, double level, boolean featuresInRows) {
    List<BlockView> views = BlockView.all(fit.model().responses());
    BlockView.fileNames(views, "imputed");
    ModuleTables found = new ModuleTables(fit);
    found.write(folder, level, featuresInRows);
    tables.imputations(fit, views, Margins.LABELLED);
    Map<String, Object> ranks = new LinkedHashMap<>();
    ranks.put("rank", found.ranks().values().stream().mapToInt(Integer::intValue).sum());
    ranks.put("module_ranks", found.ranks());
    return ranks;
  }

  private static boolean isRegression(Term term) {
    return TermShape.hasLoadings(term) && !TermShape.hasRowFactors(term);
  }

  private static boolean isLowRank(Term term) {
    return TermShape.hasLoadings(term) && TermShape.hasRowFactors(term);
  }

  private static boolean describesRows(Term term) {
    return !TermShape.hasRowFactors(term) && !TermShape.isLevel(term);
  }

  /** Returns the rank of the term with the usual name or, failing that, of all of its shape. */
  private static int rank(Fit fit, String usualName, Predicate<Term> shape) {
    List<String> names = fit.model().terms().stream().filter(shape).map(Term::name).toList();
    return names.contains(usualName)
        ? fit.rank(usualName)
        : names.stream().mapToInt(fit::rank).sum();
  }
}
