package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.CompressedCells;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.EntryLaw;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.NewtonStep;
import org.rankwise.mcmc.gibbs.conditionals.RowCovariance;
import org.rankwise.mcmc.gibbs.conditionals.StepSizes;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/**
 * Moves each column A_k of a factor regression's left side by {@link NewtonStep}s on the design's
 * principal axes, or on its columns if their priors differ. The latent row factors U move with it,
 * by -X dA_k t', where t would integrate them out if the noise were Gaussian. Any t that is free of
 * A and U is valid; this one removes their drag.
 */
public sealed class NewtonCoefficients implements Move {
  /** More axes than this in one step would be accepted too rarely, and cost their square. */
  private static final int MOST_AXES = 40;

  private final Predicate<FactorState> chosen;
  private final StepSizes angles = NewtonStep.angles();

  /** The same move under {@link GroupCentring}. */
  public static final class Centred extends NewtonCoefficients {
    public Centred() {
      super(term -> true);
    }

    @Override
    public boolean applies(GibbsState state) {
      return super.applies(state) && !GroupCentring.candidates(state).isEmpty();
    }

    @Override
    public void update(GibbsState state, Rng rng) {
      run(state, GroupCentring.pick(state, rng), rng);
      state.effectsChanged();
    }
  }

  /** Moves the chosen regressions. */
  public NewtonCoefficients(Predicate<FactorState> chosen) {
    this.chosen = chosen;
  }

  @Override
  public boolean applies(GibbsState state) {
    return !regressions(state).isEmpty();
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    run(state, null, rng);
  }

  private List<FactorState> regressions(GibbsState state) {
    return state.factorTerms().stream()
        .filter(term -> !term.isLatent() && chosen.test(term))
        .toList();
  }

  void run(GibbsState state, @Nullable GroupCentring centring, Rng rng) {
    List<FactorState> latent = state.latentTerms();
    double[] sds =
        latent.stream()
            .flatMapToDouble(
                term ->
                    DoubleStream.generate(() -> Math.sqrt(term.leftVariance)).limit(term.width()))
            .toArray();
    RowCovariance covariance =
        new RowCovariance(
            typicalVariances(state), Matrices.scaleColumns(state.rightOf(latent), sds));
    DMatrixRMaj rows =
        Matrices.scaleColumns(
            state.featuresOf(latent), Arrays.stream(sds).map(sd -> 1 / sd).toArray());
    Directions directions = new Directions(state, covariance, rows);
    int first = 0;
    for (FactorState term : regressions(state)) {
      first = move(term, directions, centring, first, rng);
    }
    int from = 0;
    for (FactorState term : latent) {
      term.setLeft(Matrices.scaled(Matrices.columns(rows, from, term.width()), sds[from]));
      from += term.width();
    }
    state.meanChanged();
  }

  @Override
  public void saveOrRestore(Checkpoint checkpoint) {
    angles.saveOrRestore(checkpoint);
  }

  /** Returns the inverse of what an average row's cell says, with the mean at each offset. */
  private static double[] typicalVariances(GibbsState state) {
    Cells cells = state.problem.cells();
    double[] information =
        state.problem.links().information(cells, new double[0], state.variances());
    return IntStream.range(0, cells.columns())
        .mapToDouble(j -> (cells.rows() + 1.0) / ((cells.byColumn().size(j) + 1) * information[j]))
        .toArray();
  }

  /** Numbers its steps from {@code first}, and returns the next free number. */
  private int move(
      FactorState term,
      Directions directions,
      @Nullable GroupCentring centring,
      int first,
      Rng rng) {
    EntryLaw law = term.rowPrior().own();
    DesignMatrix.Spectrum spectrum = law == null ? term.design().spectrum() : null;
    DMatrixRMaj whole = spectrum == null ? term.design().matrix() : spectrum.rotated();
    DMatrixRMaj onAxes =
        spectrum == null ? term.left().copy() : Dense.inner(spectrum.basis(), term.left());
    int axes = onAxes.numRows;
    int runs = (axes + MOST_AXES - 1) / MOST_AXES;
    angles.reserve(first + runs * term.width());
    for (int run = 0; run < runs; run++) {
      int from = axes * run / runs;
      int count = axes * (run + 1) / runs - from;
      DMatrixRMaj design = Matrices.columns(whole, from, count);
      GroupCentring.Centred centred = centring == null ? null : centring.of(design);
      DMatrixRMaj prior = Matrices.scaled(Matrices.identity(count), 1 / term.leftVariance);
      NewtonStep step = new NewtonStep(prior, angles, directions.state.warmingUp);
      for (int k = 0; k < term.width(); k++) {
        double[] start = Arrays.copyOfRange(Matrices.column(onAxes, k), from, from + count);
        for (int n = 0; law != null && n < count; n++) {
          prior.set(n, n, law.precisions().get(from + n, k));
          start[n] -= law.means().get(from + n, k);
        }
        DMatrixRMaj loadings = Matrices.columns(term.right, k, 1);
        directions.select(centred == null ? design : centred.within, loadings, start);
        double[] values = start.clone();
        NewtonStep.Target target =
            centred == null ? directions : centred.ofFactor(directions, start, loadings);
        if (step.run(target, values, first + k * runs + run, rng)) {
          directions.commit();
          for (int n = 0; n < count; n++) {
            values[n] -= start[n];
            onAxes.add(from + n, k, values[n]);
          }
          if (centred != null) {
            centred.follow(Dense.times(loadings, DMatrixRMaj.wrap(1, count, values)), 0);
          }
        }
      }
    }
    term.setLeft(spectrum == null ? onAxes : offAxes(term, spectrum.basis(), onAxes, rng));
    return first + runs * term.width();
  }

  /** Directions that X does not see come from the prior. */
  private static DMatrixRMaj offAxes(
      FactorState term, DMatrixRMaj basis, DMatrixRMaj onAxes, Rng rng) {
    DMatrixRMaj left =
        Matrices.scaled(
            rng.normals(term.left().numRows, term.width()), Math.sqrt(term.leftVariance));
    CommonOps_DDRM.subtractEquals(onAxes, Dense.inner(basis, left));
    Dense.addTimes(1, basis, onAxes, left);
    return left;
  }

  /** The log likelihood and the log prior of U, along the directions of one step. */
  private static final class Directions implements NewtonStep.Target {
    private final GibbsState state;
    private final RankOneTrials trials;
    private final RowCovariance covariance;

    /** U, at unit prior variance. */
    private final DMatrixRMaj rows;

    private DMatrixRMaj design = new DMatrixRMaj(0, 0);
    private double[] start = new double[0];
    private double[] drag = new double[0];
    private double[] byColumn = new double[0];
    private double[] byRow = new double[0];

    Directions(GibbsState state, RowCovariance covariance, DMatrixRMaj rows) {
      this.state = state;
      this.covariance = covariance;
      this.rows = rows;
      trials = new RankOneTrials(state);
    }

    void select(DMatrixRMaj chosen, DMatrixRMaj loadings, double[] coefficients) {
      design = chosen;
      start = coefficients.clone();
      DMatrixRMaj shift = Dense.inner(covariance.loadings(), covariance.solve(loadings));
      drag = shift.data;
      DMatrixRMaj net = loadings.copy();
      Dense.addTimes(-1, covariance.loadings(), shift, net);
      byColumn = net.data;
    }

    @Override
    public double expand(double[] coefficients, double[] gradient, double[] curvature) {
      byRow =
          Matrices.timesVector(
              design,
              IntStream.range(0, start.length)
                  .mapToDouble(k -> coefficients[k] - start[k])
                  .toArray());
      boolean moved = !Arrays.equals(coefficients, start);
      double gain = moved ? trials.attempt(byRow, byColumn, Double.NEGATIVE_INFINITY) : 0;
      if (!Double.isFinite(gain)) {
        return gain;
      }
      RankOneTrials.Layer layer = moved ? trials.trial() : trials.current();
      CompressedCells rowCells = state.cells.byRow();
      double stiffness = Matrices.dot(drag, drag);
      DMatrixRMaj slopes = new DMatrixRMaj(byRow.length, 1);
      double[] roots = new double[byRow.length];
      for (int i = 0; i < byRow.length; i++) {
        double along = Matrices.dot(rows.data, i * drag.length, drag, 0, drag.length);
        gain += byRow[i] * (along - 0.5 * byRow[i] * stiffness);
        double slope = along - byRow[i] * stiffness;
        double bend = stiffness;
        for (int cell = rowCells.start()[i]; cell < rowCells.start()[i + 1]; cell++) {
          double loading = byColumn[rowCells.other()[cell]];
          slope += layer.slopes[cell] * loading;
          bend += layer.curvatures[cell] * loading * loading;
        }
        slopes.data[i] = slope;
        roots[i] = Math.sqrt(bend);
      }
      System.arraycopy(Dense.inner(design, slopes).data, 0, gradient, 0, gradient.length);
      Dense.addGram(Matrices.scaleRows(design, roots), 1, curvature);
      return gain;
    }

    void commit() {
      trials.commit();
      Dense.addOuter(
          -1,
          DMatrixRMaj.wrap(byRow.length, 1, byRow),
          DMatrixRMaj.wrap(drag.length, 1, drag),
          rows);
    }
  }
}
