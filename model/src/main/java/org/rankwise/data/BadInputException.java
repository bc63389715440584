package org.rankwise.data;

/** Data or settings that cannot be used. The message names the place and the remedy. */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Makes a refusal with a message fit to show to the user. */
  public BadInputException(String message) {
    super(message);
  }

  /** Makes a refusal that stems from another failure. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
