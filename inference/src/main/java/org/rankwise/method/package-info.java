/** The catalogue of methods, by the names that the command line gives them. */
@NullMarked
package org.rankwise.method;

import org.jspecify.annotations.NullMarked;
