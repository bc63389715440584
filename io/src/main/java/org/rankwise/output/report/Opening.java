package org.rankwise.output.report;

import java.util.List;
import java.util.Map;

/**
 * What a report opens with, in plain sentences.
 *
 * @param sound whether the results can be relied on, which sets the colour
 * @param facts what was found and how, by heading, in the order to be shown
 */
public record Opening(
    boolean sound, String headline, Map<String, String> facts, List<String> nextSteps) {}
