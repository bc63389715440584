package org.rankwise.input.formats;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.output.memory.Heap;

/** The zip archive of a workbook. A part is unpacked once to measure it before it is parsed. */
final class WorkbookArchive {
  private static final int BLOCK = 1 << 16;

  private final Source source;
  private final Remarks remarks;
  // A zip is read from its end, which a pipe or a gzip stream does not allow.
  private final byte @Nullable [] inMemory;
  private final Set<String> measured = new HashSet<>();
  private long unpackedBytes;

  WorkbookArchive(Source source, Remarks remarks) throws IOException {
    this.source = source;
    this.remarks = remarks;
    inMemory = isZipOnDisk(source.file()) ? null : load();
  }

  /** Opens the archive, which the caller must close. */
  Parts open() {
    try {
      ZipFile.Builder zip = ZipFile.builder();
      return new Parts(
          inMemory == null
              ? zip.setPath(source.file().orElseThrow()).get()
              : zip.setSeekableByteChannel(new SeekableInMemoryByteChannel(inMemory)).get());
    } catch (IOException failure) {
      throw damaged(remarks, "its list of parts cannot be read", failure);
    }
  }

  static BadInputException damaged(Remarks remarks, String problem, @Nullable Exception cause) {
    String message =
        remarks.file()
            + ": this is a damaged workbook, or a zip file that is not xlsx: "
            + problem
            + ". Unpack it, or save it again as xlsx or CSV.";
    return cause == null ? new BadInputException(message) : new BadInputException(message, cause);
  }

  private static boolean isZipOnDisk(Optional<Path> file) throws IOException {
    if (file.isEmpty()) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file.get())) {
      return Arrays.equals(in.readNBytes(2), new byte[] {'P', 'K'});
    }
  }

  private byte[] load() throws IOException {
    byte[] block = new byte[BLOCK];
    long size = 0;
    try (InputStream in = source.open()) {
      for (int count = in.read(block); count >= 0; count = in.read(block)) {
        size += count;
        requireUnpacked(size, "this one");
      }
    }
    Heap.require(remarks.file() + ": holding the workbook", 2.0 * size);
    byte[] bytes = new byte[(int) size];
    try (InputStream in = source.open()) {
      in.readNBytes(bytes, 0, bytes.length);
    }
    return bytes;
  }

  private void requireUnpacked(long bytes, String part) {
    if (bytes > Limits.WORKBOOK_BYTES) {
      throw remarks.refusal(
          "a workbook may unpack to at most 2 GB, which "
              + part
              + " goes past. Save the sheet as CSV.");
    }
  }

  /** The parts of an open archive, whose names match in any case. */
  final class Parts implements Closeable {
    private final ZipFile zip;
    private final Map<String, ZipArchiveEntry> entries = new HashMap<>();

    private Parts(ZipFile zip) {
      this.zip = zip;
      Collections.list(zip.getEntries()).forEach(entry -> entries.put(key(entry.getName()), entry));
    }

    boolean has(String name) {
      return entries.containsKey(key(name));
    }

    /** Opens a part, which the caller must close. */
    XmlPart xml(String name) {
      ZipArchiveEntry entry = entries.get(key(name));
      if (entry == null) {
        throw damaged(remarks, "it has no " + name, null);
      }
      try {
        if (measured.add(key(name))) {
          measure(entry, name);
        }
        return new XmlPart(zip.getInputStream(entry), name, remarks);
      } catch (IOException failure) {
        throw damaged(remarks, name + " cannot be unpacked", failure);
      }
    }

    @Override
    public void close() throws IOException {
      zip.close();
    }

    /** The size that the archive declares may be false, and the library checks no checksum. */
    private void measure(ZipArchiveEntry entry, String name) throws IOException {
      requireUnpacked(unpackedBytes + entry.getSize(), name);
      CRC32 checksum = new CRC32();
      byte[] block = new byte[BLOCK];
      try (InputStream in = zip.getInputStream(entry)) {
        for (int count = in.read(block); count >= 0; count = in.read(block)) {
          unpackedBytes += count;
          requireUnpacked(unpackedBytes, name);
          checksum.update(block, 0, count);
        }
      }
      if (checksum.getValue() != entry.getCrc()) {
        throw damaged(remarks, name + " does not match its checksum", null);
      }
    }

    private static String key(String name) {
      return name.replace('\\', '/').replaceFirst("^/", "").toLowerCase(Locale.ROOT);
    }
  }
}
