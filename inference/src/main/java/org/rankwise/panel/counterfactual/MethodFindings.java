package org.rankwise.panel.counterfactual;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.mcmc.Samples;
import org.rankwise.mode.Listing;

/** What a method reports beside its estimates. The method fills it in, and others only read it. */
public final class MethodFindings {
  /** Fits another panel as this one was fitted, with whatever was tuned held fixed. */
  @FunctionalInterface
  public interface Refit {
    /** Runs on the caller's thread, and reports no progress. */
    Counterfactual fit(Observations placebo, long seed);
  }

  /** Null if the method has no placebos. */
  public final @Nullable Refit refit;

  public final List<String> warnings = new ArrayList<>();
  public final Map<String, Double> tuning = new LinkedHashMap<>();
  public final Map<String, Listing> tables = new LinkedHashMap<>();
  public boolean converged = true;
  public int rank;
  public @Nullable Samples samples;

  /** The untreated outcomes as a fit that can be saved, if they are one. */
  public @Nullable Fit completion;

  /** The effect in every cell, treated or not, if the method estimates that. */
  public @Nullable Estimates cellEffects;

  /** Starts with nothing to report. */
  public MethodFindings(@Nullable Refit refit) {
    this.refit = refit;
  }
}
