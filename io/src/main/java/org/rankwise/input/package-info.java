/** Reading tables from users' files. */
@NullMarked
package org.rankwise.input;

import org.jspecify.annotations.NullMarked;
