package org.rankwise.input;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Packs bytes, and writes workbooks part by part, in forms that no one library produces. */
final class Archives {
  static final String SHEET = "xl/worksheets/sheet1.xml";
  private static final String TYPES =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  private Archives() {}

  /** Returns the least parts of a workbook whose sheet has these rows. */
  static Map<String, String> workbook(String rows) {
    Map<String, String> parts = new HashMap<>();
    parts.put("_rels/.rels", links(link("a", "officeDocument", "xl/workbook.xml")));
    parts.put("xl/_rels/workbook.xml.rels", links(link("s", "worksheet", "worksheets/sheet1.xml")));
    parts.put("xl/workbook.xml", main(""));
    parts.put(SHEET, "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
    return parts;
  }

  static String main(String settings) {
    return "<workbook xmlns:r='%s'>%s<sheets><sheet name='Data' r:id='s'/></sheets></workbook>"
        .formatted(TYPES, settings);
  }

  static String links(String links) {
    return "<Relationships>" + links + "</Relationships>";
  }

  static String link(String id, String type, String target) {
    return "<Relationship Id='%s' Type='%s/%s' Target='%s'/>".formatted(id, TYPES, type, target);
  }

  /** Returns a row without references. A cell is XML, a number or else a word. */
  static String row(Object... cells) {
    StringBuilder row = new StringBuilder("<row>");
    for (Object cell : cells) {
      if (cell instanceof Number) {
        row.append("<c><v>").append(cell).append("</v></c>");
      } else if (cell.toString().startsWith("<")) {
        row.append(cell);
      } else {
        row.append("<c t='inlineStr'><is><t>").append(cell).append("</t></is></c>");
      }
    }
    return row + "</row>";
  }

  static byte[] zip(Map<String, String> parts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : new TreeMap<>(parts).entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  static byte[] gzip(String text) throws IOException {
    return gzip(text.getBytes(StandardCharsets.UTF_8));
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }
}
