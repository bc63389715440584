package org.rankwise.output;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;

/** The names and checksums of one set of results, which tell our files from the user's. */
final class Manifest {
  private static final Pattern LINE = Pattern.compile("(\\p{XDigit}+) ([^./\\\\][^/\\\\]*)");

  private final Map<String, String> checksums = new LinkedHashMap<>();

  private Manifest() {}

  /** Describes files that exist in a folder. */
  static Manifest of(Path folder, Collection<String> names) throws IOException {
    Manifest manifest = new Manifest();
    for (String name : names) {
      manifest.checksums.put(name, checksum(folder.resolve(name)));
    }
    return manifest;
  }

  /** Reads a manifest. One that is absent or damaged claims no files. */
  static Manifest read(Path file) throws IOException {
    Manifest manifest = new Manifest();
    if (Files.exists(file)) {
      new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
          .lines()
          .map(LINE::matcher)
          .filter(Matcher::matches)
          .forEach(line -> manifest.checksums.put(line.group(2), line.group(1)));
    }
    return manifest;
  }

  void write(Path file) throws IOException {
    Files.write(file, names().stream().map(name -> checksums.get(name) + " " + name).toList());
  }

  Set<String> names() {
    return checksums.keySet();
  }

  /** Tells whether we wrote this file and nobody has changed it since. */
  boolean owns(Path file) throws IOException {
    String expected = checksums.get(String.valueOf(file.getFileName()));
    return expected != null
        && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
        && expected.equals(checksum(file));
  }

  private static String checksum(Path file) throws IOException {
    CRC32C sum = new CRC32C();
    byte[] block = new byte[1 << 16];
    try (InputStream in = Files.newInputStream(file)) {
      for (int count = in.read(block); count >= 0; count = in.read(block)) {
        sum.update(block, 0, count);
      }
    }
    return Long.toHexString(sum.getValue());
  }
}
