/** Internal: report.html, made of sections that hold charts. */
@NullMarked
package org.rankwise.output.report;

import org.jspecify.annotations.NullMarked;
