package org.rankwise.mcmc.gibbs;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.rankwise.core.draws.Lazy;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.MixtureForms;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.SufficientStatistics;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.data.BadInputException;
import org.rankwise.mcmc.gibbs.conditionals.CurvatureAugmentation;
import org.rankwise.mcmc.gibbs.moves.Augmentation;
import org.rankwise.mcmc.gibbs.moves.CachedColumnBlock;
import org.rankwise.mcmc.gibbs.moves.CachedRowForm;
import org.rankwise.mcmc.gibbs.moves.CoefficientDraw;
import org.rankwise.mcmc.gibbs.moves.CollapsedBlock;
import org.rankwise.mcmc.gibbs.moves.CollapsedSweep;
import org.rankwise.mcmc.gibbs.moves.ColumnBlock;
import org.rankwise.mcmc.gibbs.moves.CovarianceDraw;
import org.rankwise.mcmc.gibbs.moves.DispersionBlock;
import org.rankwise.mcmc.gibbs.moves.EffectMultiplier;
import org.rankwise.mcmc.gibbs.moves.EffectStep;
import org.rankwise.mcmc.gibbs.moves.EffectTransfer;
import org.rankwise.mcmc.gibbs.moves.GaugeBlock;
import org.rankwise.mcmc.gibbs.moves.LatentValueMultiplier;
import org.rankwise.mcmc.gibbs.moves.LeverageBlock;
import org.rankwise.mcmc.gibbs.moves.Move;
import org.rankwise.mcmc.gibbs.moves.MultiplierBlock;
import org.rankwise.mcmc.gibbs.moves.NewtonCoefficients;
import org.rankwise.mcmc.gibbs.moves.NewtonMargin;
import org.rankwise.mcmc.gibbs.moves.NoiseBlock;
import org.rankwise.mcmc.gibbs.moves.ParameterStep;
import org.rankwise.mcmc.gibbs.moves.RowFormSchedule;
import org.rankwise.mcmc.gibbs.moves.ScaleBlock;
import org.rankwise.mcmc.gibbs.moves.TransferBlock;
import org.rankwise.mcmc.gibbs.moves.TransferJump;
import org.rankwise.mcmc.gibbs.state.EffectState;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.GaussianMixturePrior;

/**
 * Puts a sweep together from the moves that apply to a problem, and holds what its chains share.
 */
public final class Sweep {
  /** A low-rank term with a prior on the whole matrix treats each row as a predictor. */
  private static final int MAX_UNFACTORED_ROWS = 2000;

  private final Problem problem;
  private final int threads;
  private final Optional<SufficientStatistics> statistics;
  private final Move columnBlock;
  private final List<CachedRowForm> rowForms = new ArrayList<>();
  private final List<Move> leverageBlocks = new ArrayList<>();
  private final List<WorkingTerm> oneSided;
  private final Supplier<CollapsedSweep.Shared> collapsedParts;

  /** Prepares the sweep, caching sufficient statistics if every term's features are constant. */
  public Sweep(Problem problem, int threads) {
    this.threads = Math.max(1, threads);
    this.problem = problem;
    collapsedParts = new Lazy<>(() -> new CollapsedSweep.Shared(problem));
    oneSided =
        problem.terms().stream()
            .filter(
                term ->
                    term.prior() instanceof GaussianMixturePrior mixture
                        && !MixtureForms.of(term.source(), mixture, problem.model().responses())
                            .byRow())
            .toList();
    boolean constant =
        !problem.cells().hasRepeats()
            && problem.terms().stream().noneMatch(term -> term.prior() instanceof FactorPrior);
    statistics = constant ? SufficientStatistics.of(problem) : Optional.empty();
    columnBlock = statistics.map(this::cachedForms).orElseGet(ColumnBlock::new);
    for (int t = 0; t < problem.terms().size(); t++) {
      WorkingTerm term = problem.terms().get(t);
      boolean factored = term.prior() instanceof FactorPrior;
      if (factored && !term.design().isIdentity()) {
        leverageBlocks.add(new LeverageBlock(problem, t));
      } else if (!factored
          && !EffectState.suits(term)
          && term.design().isIdentity()
          && term.columnDesign() == null
          && term.design().width() > MAX_UNFACTORED_ROWS) {
        throw new BadInputException(
            "Gibbs can sample the low-rank term "
                + term.source()
                + " for at most "
                + MAX_UNFACTORED_ROWS
                + " rows. Give it a factor prior.");
      }
    }
  }

  /** Lists the row forms, and returns the column form. */
  private Move cachedForms(SufficientStatistics cached) {
    Cells cells = problem.cells();
    List<WorkingTerm> terms = problem.terms();
    DesignMatrix all = terms.size() == 1 ? terms.get(0).design() : cached.design();
    Supplier<CurvatureAugmentation> whole =
        new Lazy<>(() -> new CurvatureAugmentation(cells, cached, all, 0));
    for (int t = 0; t < terms.size(); t++) {
      DesignMatrix design = terms.get(t).design();
      int offset = terms.stream().limit(t).mapToInt(term -> term.design().width()).sum();
      if (CoefficientDraw.suitsMatrix(design.width(), cells.columns())
          && hasRowForm(terms.get(t))) {
        rowForms.add(
            new CachedRowForm(
                terms.size() == 1
                    ? whole
                    : new Lazy<>(() -> new CurvatureAugmentation(cells, cached, design, offset)),
                t));
      }
    }
    return new CachedColumnBlock(cached, cells.columns(), whole);
  }

  /** Tells whether a term's prior lets its matrix be drawn by rows. */
  boolean hasRowForm(WorkingTerm term) {
    return !oneSided.contains(term);
  }

  boolean isCached() {
    return statistics.isPresent();
  }

  int threads() {
    return threads;
  }

  /** Returns the problem. */
  public Problem problem() {
    return problem;
  }

  /** Returns the moves that apply to one chain, in the order in which they run. */
  List<Move> blocks(GibbsState state) {
    boolean links = problem.links().count() > 0;
    boolean gaussian = !links || Augmentation.suitsLinks(problem);
    // These first moves see a cell with a link as it is, and the last three see every cell so.
    List<Move> moves = new ArrayList<>();
    for (int t = 0; t < state.terms.size(); t++) {
      if (state.terms.get(t) instanceof EffectState) {
        moves.add(new EffectStep(problem, t));
      }
    }
    if (links) {
      // The augmentation mixes slowly where events are rare, and so do its draws of a regression
      // from completed data. Newton steps have neither fault.
      moves.add(new NewtonMargin.OfColumns(gaussian));
    }
    moves.addAll(
        List.of(
            new NewtonCoefficients(term -> links || !term.leftSide.isStandard()),
            new NewtonMargin.OfCentredColumns(),
            new NewtonCoefficients.Centred(),
            new EffectMultiplier(),
            new EffectTransfer(),
            new DispersionBlock(problem),
            new LatentValueMultiplier(),
            new ParameterStep(),
            new Augmentation(gaussian)));
    moves.addAll(gaussian ? gaussianMoves(state) : newtonMoves());
    return moves.stream().filter(move -> move.applies(state)).toList();
  }

  /** Returns the moves that take every cell as Gaussian, given the augmentation. */
  private List<Move> gaussianMoves(GibbsState state) {
    Move collapsed = new CollapsedSweep(collapsedParts);
    if (collapsed.applies(state)) {
      return Stream.concat(Stream.of(collapsed, new TransferJump()), leverageBlocks.stream())
          .toList();
    }
    List<Move> moves =
        new ArrayList<>(
            List.of(
                rowForms.isEmpty() ? columnBlock : new RowFormSchedule(columnBlock, rowForms),
                new NoiseBlock(statistics)));
    if (statistics.isEmpty()) {
      moves.addAll(
          List.of(
              new GaugeBlock(),
              new ScaleBlock(),
              new CollapsedBlock(new CovarianceDraw()),
              new TransferBlock(),
              new TransferJump()));
    }
    moves.addAll(leverageBlocks);
    return moves;
  }

  /** Returns the moves that stand in for those where links are not augmented. */
  private List<Move> newtonMoves() {
    return List.of(
        new NoiseBlock(statistics),
        new GaugeBlock(),
        new ScaleBlock(),
        new NewtonMargin.OfRows(),
        new MultiplierBlock(),
        new TransferBlock(),
        new TransferJump());
  }
}
