package org.rankwise.saved;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.ejml.data.DMatrixRMaj;

/**
 * Reads what {@link ArchiveWriter} wrote, checking every checksum. It hands out no more bytes than
 * the file holds, and sizes arrays only from those bytes, so no claim can cause a huge allocation.
 */
final class ArchiveReader implements AutoCloseable {
  static final int LARGEST_ENTRY = Integer.MAX_VALUE - 8;

  private final ZipFile zip;
  private long unread;

  ArchiveReader(Path file) throws IOException {
    unread = Files.size(file);
    zip = new ZipFile(file.toFile());
  }

  byte[] bytes(String name) throws IOException {
    ZipEntry entry = zip.getEntry(name);
    if (entry == null) {
      throw Unusable.damaged(name + " is absent");
    }
    if (entry.getMethod() != ZipEntry.STORED) {
      throw Unusable.damaged(name + " is compressed");
    }
    if (entry.getSize() < 0 || entry.getSize() > Math.min(unread, LARGEST_ENTRY)) {
      throw Unusable.damaged(name + " claims more bytes than there are");
    }
    unread -= entry.getSize();
    byte[] content = new byte[(int) entry.getSize()];
    CRC32 checksum = new CRC32();
    try (InputStream in = zip.getInputStream(entry)) {
      checksum.update(content, 0, in.readNBytes(content, 0, content.length));
    }
    if (checksum.getValue() != entry.getCrc()) {
      throw Unusable.damaged(name + " fails its checksum");
    }
    return content;
  }

  int[] integers(String name, int count) throws IOException {
    ByteBuffer buffer = buffer(name + ".i32");
    if (buffer.remaining() != (long) Integer.BYTES * count) {
      throw wrongLength(name);
    }
    int[] values = new int[count];
    buffer.asIntBuffer().get(values);
    return values;
  }

  /** Reads an entry that holds just one matrix. */
  DMatrixRMaj matrix(String name, int rows, int columns) throws IOException {
    Reals reals = reals(name, false);
    DMatrixRMaj matrix = reals.next(rows, columns);
    reals.requireEnd();
    return matrix;
  }

  Reals reals(String name, boolean single) throws IOException {
    return new Reals(name, buffer(name + (single ? ".f32" : ".f64")), single);
  }

  /** An entry of finite numbers, taken a matrix at a time. */
  record Reals(String name, ByteBuffer buffer, boolean single) {
    DMatrixRMaj next(int rows, int columns) {
      if ((long) rows * columns > buffer.remaining() / (single ? Float.BYTES : Double.BYTES)) {
        throw wrongLength(name);
      }
      DMatrixRMaj matrix = new DMatrixRMaj(rows, columns);
      for (int k = 0; k < matrix.data.length; k++) {
        matrix.data[k] = single ? buffer.getFloat() : buffer.getDouble();
        if (!Double.isFinite(matrix.data[k])) {
          throw Unusable.damaged(name + " holds " + matrix.data[k]);
        }
      }
      return matrix;
    }

    void requireEnd() {
      if (buffer.hasRemaining()) {
        throw wrongLength(name);
      }
    }
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  private ByteBuffer buffer(String name) throws IOException {
    return ByteBuffer.wrap(bytes(name)).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static Unusable wrongLength(String name) {
    return Unusable.damaged(name + " does not have the length that the manifest implies");
  }
}
