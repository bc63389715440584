package org.rankwise.saved;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.time.LocalDateTime;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.ejml.data.DMatrixRMaj;

/** Writes a zip of uncompressed entries, whose numbers are little-endian. */
final class ArchiveWriter {
  /** One date for all entries, so that the same fit gives the same bytes. */
  private static final LocalDateTime DATE = LocalDateTime.of(2000, 1, 1, 0, 0);

  private final ZipOutputStream zip;

  ArchiveWriter(OutputStream out) {
    zip = new ZipOutputStream(out);
    zip.setMethod(ZipOutputStream.STORED);
  }

  void bytes(String name, byte[] content) throws IOException {
    CRC32 checksum = new CRC32();
    checksum.update(content);
    ZipEntry entry = new ZipEntry(name);
    entry.setSize(content.length);
    entry.setCrc(checksum.getValue());
    entry.setTimeLocal(DATE);
    zip.putNextEntry(entry);
    zip.write(content);
    zip.closeEntry();
  }

  void integers(String name, int[] values) throws IOException {
    byte[] content = room(name, (long) Integer.BYTES * values.length);
    ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().put(values);
    bytes(name + ".i32", content);
  }

  void reals(String name, double[] values) throws IOException {
    matrices(name, List.of(DMatrixRMaj.wrap(1, values.length, values)), false);
  }

  /** Writes matrices one after another, each by rows, in single or double precision. */
  void matrices(String name, List<DMatrixRMaj> matrices, boolean single) throws IOException {
    long count = matrices.stream().mapToLong(DMatrixRMaj::getNumElements).sum();
    byte[] content = room(name, count * (single ? Float.BYTES : Double.BYTES));
    ByteBuffer buffer = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
    FloatBuffer floats = buffer.asFloatBuffer();
    DoubleBuffer doubles = buffer.asDoubleBuffer();
    for (DMatrixRMaj matrix : matrices) {
      int size = matrix.getNumElements();
      if (single) {
        float[] rounded = new float[size];
        for (int k = 0; k < size; k++) {
          rounded[k] = (float) matrix.data[k];
        }
        floats.put(rounded);
      } else {
        doubles.put(matrix.data, 0, size);
      }
    }
    bytes(name + (single ? ".f32" : ".f64"), content);
  }

  void finish() throws IOException {
    zip.finish();
  }

  private static byte[] room(String name, long bytes) throws IOException {
    if (bytes > ArchiveReader.LARGEST_ENTRY) {
      throw new IOException("the saved fit's array " + name + " would pass the limit of 2 GB");
    }
    return new byte[(int) bytes];
  }
}
