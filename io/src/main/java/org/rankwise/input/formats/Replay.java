package org.rankwise.input.formats;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * Lets a stream be read many times. It is consumed only as far as a reader gets, so an endless one
 * meets the limits. Its start is kept in memory and the rest in a file that deletes itself.
 */
final class Replay {
  private static final int IN_MEMORY = 1 << 24;
  private static final int CHUNK = 1 << 16;

  private final InputStream origin;
  private final byte[] start;
  private @Nullable FileChannel rest;
  private long size;
  private boolean ended;

  /** Takes over a stream, and closes it once it has ended. */
  Replay(InputStream origin) throws IOException {
    this.origin = origin;
    start = origin.readNBytes(IN_MEMORY);
    size = start.length;
    if (size < IN_MEMORY) {
      end();
    }
  }

  InputStream open() {
    return new InputStream() {
      private long position;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
      }

      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int count = length == 0 ? 0 : copy(position, target, offset, length);
        position += Math.max(count, 0);
        return count;
      }

      /** Gzip asks this to learn whether another member follows. */
      @Override
      public int available() throws IOException {
        return reaches(position) ? 1 : 0;
      }
    };
  }

  private synchronized int copy(long position, byte[] target, int offset, int length)
      throws IOException {
    if (!reaches(position)) {
      return -1;
    }
    if (position >= start.length) {
      return rest().read(ByteBuffer.wrap(target, offset, length), position - start.length);
    }
    int count = Math.min(length, start.length - (int) position);
    System.arraycopy(start, (int) position, target, offset, count);
    return count;
  }

  private synchronized boolean reaches(long position) throws IOException {
    while (position >= size && !ended) {
      ByteBuffer chunk = ByteBuffer.wrap(origin.readNBytes(CHUNK));
      while (chunk.hasRemaining()) {
        size += rest().write(chunk);
      }
      if (chunk.limit() < CHUNK) {
        end();
      }
    }
    return position < size;
  }

  private FileChannel rest() throws IOException {
    if (rest == null) {
      rest =
          FileChannel.open(
              Files.createTempFile("rankwise", ".input"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    return rest;
  }

  private void end() throws IOException {
    ended = true;
    origin.close();
  }
}
