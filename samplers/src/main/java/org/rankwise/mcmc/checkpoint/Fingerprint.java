package org.rankwise.mcmc.checkpoint;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import org.rankwise.data.Table;
import org.rankwise.model.Backend;

/**
 * The SHA-256 of all that decides a run's draws, so that a checkpoint resumes only its own run. It
 * always covers the back end, whose rounding errors are its own.
 */
public final class Fingerprint {
  /** Raised whenever any chain's saved state or sequence of draws changes. */
  private static final int LAYOUT = 4;

  private final MessageDigest digest;

  /** Starts with the layout and the back end in use. */
  public Fingerprint() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException("Every Java platform has SHA-256.", impossible);
    }
    facts(LAYOUT, Backend.inUse());
  }

  /** Adds values by their text, which must show all of each. Arrays are spelt out. */
  public void facts(Object... values) {
    // A user's own object may print its address, which differs from one process to the next.
    String text = Arrays.deepToString(values).replaceAll("\\$\\$Lambda\\S*|@\\p{XDigit}+", "");
    digest.update(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Adds a table's shape and observed cells. */
  public void table(Table table) {
    facts(table.rows(), table.columns(), table.observations());
    ByteBuffer cell = ByteBuffer.allocate(2 * Integer.BYTES + Double.BYTES);
    table.forEach(
        (i, j, value) -> digest.update(cell.clear().putInt(i).putInt(j).putDouble(value).array()));
  }

  /** Ends the fingerprint and returns it. */
  public byte[] digest() {
    return digest.digest();
  }
}
