package org.rankwise.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rankwise.input.Archives.row;
import static org.rankwise.input.Archives.workbook;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.data.BadInputException;

class WorkbookLimitsTest {
  private static final String TOP = row("id", "a") + row("p", 1.5);

  @TempDir Path folder;

  @Test
  void aStringMayReachTheLimitButNotPassIt() throws IOException {
    String longest = "w".repeat(1_000_000);
    InputFile file = Fixtures.bytes(folder, Archives.zip(workbook(TOP + row(longest, 2))));
    assertThat(file.matrix().table().rows()).isEqualTo(2);
    assertRefused(workbook(TOP + row(longest + "w", 2)), "1,000,000 characters, but cell A3");

    Map<String, String> parts = workbook(TOP);
    parts.put("xl/sharedStrings.xml", "<sst><si/><si><t>" + longest.repeat(12) + "</t></si></sst>");
    assertRefused(parts, "1,000,000 characters, but entry 2 of xl/sharedStrings.xml");
  }

  @Test
  void rowsAndColumnsAreBounded() throws IOException {
    assertRefused(workbook(TOP + "<row r='20000000'/>"), "at most 16,777,216 rows");
    assertRefused(
        workbook(TOP + row("<c r='ZZZZZZZZ3'/>")), "line 3: a sheet may have at most 16,384");
    assertRefused(workbook(TOP + "<a>".repeat(200)), "more than 100 deep");
    Map<String, String> parts = workbook(TOP + row("<c t='s'><v>0</v></c>".repeat(50)));
    parts.put("xl/sharedStrings.xml", "<sst><si><t>" + "w".repeat(100_000) + "</t></si></sst>");
    assertRefused(parts, "line 3: a row may have at most 4,000,000 characters");
  }

  @Test
  void theUnpackedSizeIsMeasuredAndNotBelieved() throws IOException {
    assertThatThrownBy(falselyDeclared(1950)::matrix)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("at most 2 GB", Archives.SHEET);
  }

  @Test
  void aWrongChecksumIsDamage() throws IOException {
    assertThatThrownBy(falselyDeclared(1)::matrix).hasMessageContaining("checksum");
  }

  private void assertRefused(Map<String, String> parts, String message) throws IOException {
    assertThatThrownBy(Fixtures.bytes(folder, Archives.zip(parts))::matrix)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  /** Returns a workbook whose sheet claims 100 bytes, by repeating one deflated block. */
  private InputFile falselyDeclared(int mebibytes) throws IOException {
    Deflater deflater = new Deflater(Deflater.BEST_COMPRESSION, true);
    deflater.setInput(new byte[1 << 20]);
    byte[] room = new byte[1 << 14];
    byte[] block = Arrays.copyOf(room, deflater.deflate(room, 0, room.length, Deflater.FULL_FLUSH));
    deflater.end();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    for (int copy = 0; copy < mebibytes; copy++) {
      packed.write(block);
    }
    packed.write(new byte[] {3, 0}); // The empty last block.

    Map<String, String> parts = workbook("");
    parts.remove(Archives.SHEET);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putArchiveEntry(new ZipArchiveEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
        zip.closeArchiveEntry();
      }
      ZipArchiveEntry sheet = new ZipArchiveEntry(Archives.SHEET);
      sheet.setMethod(ZipEntry.DEFLATED);
      sheet.setSize(100);
      sheet.setCompressedSize(packed.size());
      sheet.setCrc(0);
      zip.addRawArchiveEntry(sheet, new ByteArrayInputStream(packed.toByteArray()));
    }
    return Fixtures.bytes(folder, bytes.toByteArray());
  }
}
