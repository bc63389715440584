package org.rankwise.core.draws;

import java.util.List;

/** The record of an engine's run: its method, convergence, time and warnings. */
public record Outcome(String method, boolean converged, double seconds, List<String> warnings) {}
