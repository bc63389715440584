package org.rankwise.report;

import java.util.List;

/**
 * One part of a report. A section without charts is left out.
 *
 * @param text how to read the charts
 */
public record Section(String title, String text, List<Chart> charts) {}
