/**
 * Writes what the command line writes for a fit: tables, a summary, the saved fit, a report and
 * draws.
 */
@NullMarked
package org.rankwise.results;

import org.jspecify.annotations.NullMarked;
