/** The studies that the command line knows by name. */
@NullMarked
package org.rankwise.examples.studies;

import org.jspecify.annotations.NullMarked;
