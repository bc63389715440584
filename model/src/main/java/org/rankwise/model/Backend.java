package org.rankwise.model;

import org.rankwise.core.linalg.Backends;
import org.rankwise.data.BadInputException;

/** The linear algebra that the whole process uses. Small operations always run in Java. */
public enum Backend {
  /** OpenBLAS where it loads, otherwise pure Java. */
  AUTO,
  /** OpenBLAS, or a refusal. */
  OPENBLAS,
  /** Pure Java. */
  JAVA;

  /** Makes this the back end of later fits. Do not call it while a fit is running. */
  public void select() {
    Backends.allowNative(this != JAVA);
    if (this == OPENBLAS && !Backends.usesNative()) {
      throw new BadInputException(
          "OpenBLAS does not load here. Add org.rankwise:rankwise-openblas, or use the java back end.");
    }
  }

  /** Returns the back end that large operations run on: {@link #OPENBLAS} or {@link #JAVA}. */
  public static Backend inUse() {
    return Backends.usesNative() ? OPENBLAS : JAVA;
  }
}
