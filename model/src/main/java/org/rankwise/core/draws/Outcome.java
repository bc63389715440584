package org.rankwise.core.draws;

import java.util.List;

/** How an engine's run went. */
public record Outcome(String method, boolean converged, double seconds, List<String> warnings) {}
