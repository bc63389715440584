package org.rankwise.input.formats;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** A file's bytes, decompressed, to be read any number of times. Content decides the format. */
public final class Source {
  private static final int BUFFER = 1 << 16;
  private static final int HEAD = 512;

  private final Bytes bytes;
  private final @Nullable Path file;
  private final String head;

  @FunctionalInterface
  private interface Bytes {
    InputStream open() throws IOException;
  }

  private Source(Bytes bytes, @Nullable Path file) throws IOException {
    this.file = file;
    this.bytes = bytes;
    try (InputStream in = open()) {
      head = new String(in.readNBytes(HEAD), StandardCharsets.ISO_8859_1);
    }
  }

  /** Looks at the start of a file. */
  public static Source of(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      throw new IOException("it is a folder");
    }
    return Files.isRegularFile(path)
        ? new Source(() -> Files.newInputStream(path), path)
        : of(Files.newInputStream(path));
  }

  /** Looks at the start of a stream, such as a pipe, which can be read only once. */
  static Source of(InputStream stream) throws IOException {
    return new Source(new Replay(stream)::open, null);
  }

  /** Returns the file on disk, which a pipe does not have. */
  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /** Tells whether the file is a zip archive, as an xlsx workbook is. */
  public boolean isWorkbook() {
    return head.startsWith("PK\3\4");
  }

  /** Tells whether the file starts with MatrixMarket's banner, in any encoding. */
  public boolean isMatrixMarket() {
    return head.replace("\0", "").matches("(?is)[^\\p{Graph}]*%%?MatrixMarket.*");
  }

  /** Returns the first bytes, one character each. */
  String head() {
    return head;
  }

  InputStream open() throws IOException {
    PushbackInputStream in = new PushbackInputStream(bytes.open(), 2);
    try {
      byte[] magic = in.readNBytes(2);
      in.unread(magic);
      boolean gzip = Arrays.equals(magic, new byte[] {0x1f, (byte) 0x8b});
      return gzip ? new GZIPInputStream(in, BUFFER) : new BufferedInputStream(in, BUFFER);
    } catch (IOException failure) {
      in.close();
      throw failure;
    }
  }
}
