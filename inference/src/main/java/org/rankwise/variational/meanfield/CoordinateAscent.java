package org.rankwise.variational.meanfield;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.EarlierFit;
import org.rankwise.core.draws.Reports;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;

/**
 * Coordinate ascent on the evidence lower bound. Rounds of adding components greedily alternate
 * with cycles that refit them all; no step can lower the bound.
 */
public final class CoordinateAscent {
  /** A component must add this many nats, so that one on the margin cannot come and go for ever. */
  private static final double LEAST_GAIN = 1;

  /** Between additions, cycles stop at this multiple of the final tolerance. */
  private static final double LOOSE = 100;

  private final Problem problem;
  private final Residuals residuals;
  private final NoiseFit noise;
  private final List<TermComponents> terms;
  private final Rng rng;
  private final List<Double> bounds = new ArrayList<>();
  private int cycles;

  /** Prepares a fit whose random starts come from {@code rng}. */
  public CoordinateAscent(Problem problem, Rng rng) {
    this.problem = problem;
    this.rng = rng;
    residuals = new Residuals(problem.cells());
    noise = new NoiseFit(problem, residuals);
    terms = problem.terms().stream().map(term -> new TermComponents(problem, term)).toList();
  }

  /**
   * Climbs until a cycle gains under {@code tolerance} nats a cell; false if the cap came first.
   */
  public boolean run(double tolerance, int maxCycles, Progress progress) {
    terms.stream().filter(term -> !term.isFactored()).forEach(term -> term.refit(residuals));
    for (TermComponents term : terms) {
      while (term.hasRoom() && !term.learnsRank()) {
        term.accept(term.propose(residuals, rng).component(), residuals);
      }
    }
    record();
    // Regressions go first. A latent factor would take their signal, and not give it back.
    grow(terms.stream().filter(term -> !term.working.design().isIdentity()).toList(), progress);
    boolean settled = settle(LOOSE * tolerance, maxCycles, progress);
    while (settled && grow(terms, progress)) {
      settled = settle(LOOSE * tolerance, maxCycles, progress);
    }
    return settle(tolerance, maxCycles, progress);
  }

  /** Starts the low-rank terms at an earlier fit. Call it before {@link #run}. */
  public void startAt(Fit earlier) {
    EarlierFit start = EarlierFit.of(problem, earlier, rng);
    terms.forEach(term -> term.startAt(start, residuals));
  }

  /** Returns the bound after each step. */
  public double[] bounds() {
    return bounds.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Returns draws from q in original units. */
  public List<Draw> draws() {
    return ApproximateDraws.of(problem, terms, noise.variances(), rng);
  }

  /** Adds the best of the terms' candidates until none pays; tells whether any did. */
  private boolean grow(List<TermComponents> eligible, Progress progress) {
    // A term's last gain stands for its next, so only the leading term is tried again.
    Map<TermComponents, Double> promise = new LinkedHashMap<>();
    eligible.stream()
        .filter(term -> term.learnsRank() && term.hasRoom())
        .forEach(term -> promise.put(term, Double.POSITIVE_INFINITY));
    Map<TermComponents, Component> current = new HashMap<>();
    boolean grown = false;
    while (!promise.isEmpty()) {
      TermComponents term =
          Collections.max(promise.entrySet(), Map.Entry.comparingByValue()).getKey();
      Component ready = current.get(term);
      if (ready == null) {
        TermComponents.Candidate candidate = term.propose(residuals, rng);
        current.put(term, candidate.component());
        promise.put(term, candidate.gain());
        promise.values().removeIf(gain -> !(gain > LEAST_GAIN));
      } else {
        term.accept(ready, residuals);
        current.clear();
        promise.keySet().removeIf(other -> !other.hasRoom());
        record();
        grown = true;
      }
      Reports.advance(progress, "adding factors", bounds.size(), bounds.size() + 1L);
    }
    return grown;
  }

  private boolean settle(double tolerance, int maxCycles, Progress progress) {
    while (cycles < maxCycles) {
      double before = bounds.get(bounds.size() - 1);
      terms.forEach(term -> term.refit(residuals));
      Reports.advance(progress, "variational cycles", ++cycles, maxCycles);
      if (record() - before < tolerance * residuals.values.length) {
        return true;
      }
    }
    return false;
  }

  /** Updates the noise, and notes the bound. */
  private double record() {
    List<Component> all = terms.stream().flatMap(term -> term.components.stream()).toList();
    double bound =
        noise.update(residuals, expectedSquares(all))
            - all.stream().mapToDouble(Component::divergence).sum();
    if (!Double.isFinite(bound)) {
      throw new ArithmeticException("The variational bound is not finite. Standardise the data.");
    }
    bounds.add(bound);
    return bound;
  }

  /** The variance of a product a b is var(a) E[b^2] + E[a]^2 var(b). */
  private double[] expectedSquares(List<Component> all) {
    Cells cells = residuals.cells;
    DMatrixRMaj left = new DMatrixRMaj(cells.rows(), 2 * all.size());
    DMatrixRMaj right = new DMatrixRMaj(cells.columns(), 2 * all.size());
    for (int k = 0; k < all.size(); k++) {
      Factor a = all.get(k).left();
      Factor b = all.get(k).right();
      Matrices.setColumn(left, 2 * k, a.variance);
      Matrices.setColumn(
          right,
          2 * k,
          IntStream.range(0, b.mean.length)
              .mapToDouble(j -> b.mean[j] * b.mean[j] + b.variance[j])
              .toArray());
      Matrices.setColumn(left, 2 * k + 1, Arrays.stream(a.mean).map(mean -> mean * mean).toArray());
      Matrices.setColumn(right, 2 * k + 1, b.variance);
    }
    double[] squares = new double[cells.count()];
    cells.product(left, right, squares);
    Arrays.setAll(squares, cell -> squares[cell] + residuals.values[cell] * residuals.values[cell]);
    return squares;
  }
}
