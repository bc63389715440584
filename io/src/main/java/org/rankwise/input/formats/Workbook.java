package org.rankwise.input.formats;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.rankwise.core.check.Wording;
import org.rankwise.input.formats.WorkbookArchive.Parts;
import org.rankwise.output.memory.Heap;

/**
 * What the sheets of a workbook share: their list, the strings, the date styles and the calendar.
 */
final class Workbook {
  /** A short string with its place in a list, and room for the collector. */
  private static final int BYTES_PER_ENTRY = 72;

  private final Parts parts;
  private final Remarks remarks;
  private final List<Sheet> sheets = new ArrayList<>();
  private final List<String> strings = new ArrayList<>();
  private final BitSet dateStyles = new BitSet();
  private boolean from1904;
  private boolean calculatesOnLoad;
  private long heldBytes;

  /** A sheet of cells, and the part of the archive that holds it. */
  record Sheet(String name, String part, boolean visible) {}

  /** A link to another part. Strict and transitional OOXML differ only before the type's end. */
  private record Relationship(String type, String target) {}

  Workbook(Parts parts, Remarks remarks) throws IOException {
    this.parts = parts;
    this.remarks = remarks;
    String main = target(relationships(""), "officeDocument", "xl/workbook.xml").orElse("");
    if (main.isEmpty() || main.endsWith(".bin")) {
      throw WorkbookArchive.damaged(remarks, "it has no xl/workbook.xml", null);
    }
    Map<String, Relationship> links = relationships(main);
    readSheets(main, links);
    Optional<String> styles = target(links, "styles", folder(main) + "styles.xml");
    if (styles.isPresent()) {
      readStyles(styles.get());
    }
    Optional<String> shared = target(links, "sharedStrings", folder(main) + "sharedStrings.xml");
    if (shared.isPresent()) {
      readStrings(shared.get());
    }
  }

  List<Sheet> sheets() {
    return sheets;
  }

  List<String> sharedStrings() {
    return strings;
  }

  boolean showsDate(int style) {
    return dateStyles.get(style);
  }

  boolean countsFrom1904() {
    return from1904;
  }

  /** Tells whether the writer left the formulas for a spreadsheet to work out. */
  boolean calculatesOnLoad() {
    return calculatesOnLoad;
  }

  private void readSheets(String main, Map<String, Relationship> links) throws IOException {
    try (XmlPart xml = parts.xml(main)) {
      while (xml.nextWithin(0)) {
        if (xml.is("workbookPr") && xml.depth() == 2) {
          from1904 = XmlPart.isTrue(xml.attribute("date1904", ""));
        } else if (xml.is("calcPr")) {
          calculatesOnLoad = XmlPart.isTrue(xml.attribute("fullCalcOnLoad", ""));
        } else if (xml.is("sheet") && xml.depth() == 3) {
          String name = held(XmlPart.unescaped(xml.attribute("name", "")));
          Relationship link = links.get(xml.attribute("id", ""));
          if (link == null) {
            throw xml.damaged("does not say where sheet " + Wording.quoted(name) + " is");
          }
          if (link.type().endsWith("/worksheet")) {
            boolean visible = xml.attribute("state", "visible").equals("visible");
            sheets.add(new Sheet(name, link.target(), visible));
          }
        }
      }
      if (sheets.isEmpty()) {
        throw xml.damaged("lists no sheet of cells");
      }
    }
  }

  private void readStyles(String part) throws IOException {
    Map<Integer, Boolean> custom = new HashMap<>();
    List<Integer> formats = new ArrayList<>();
    try (XmlPart xml = parts.xml(part)) {
      while (xml.nextWithin(0)) {
        // Other lists have elements of the same names, for named and conditional styles.
        int list = xml.depth();
        if (xml.is("numFmts")) {
          while (xml.nextWithin(list, "numFmt")) {
            String code = held(xml.attribute("formatCode", ""));
            custom.put(xml.attribute("numFmtId", 0), DateFormats.showsDate(code));
          }
        } else if (xml.is("cellXfs")) {
          while (xml.nextWithin(list, "xf")) {
            formats.add(xml.whole(held(xml.attribute("numFmtId", "0"))));
          }
        }
      }
    }
    for (int style = 0; style < formats.size(); style++) {
      int id = formats.get(style);
      dateStyles.set(style, custom.getOrDefault(id, DateFormats.showsDate(id)));
    }
  }

  private void readStrings(String part) throws IOException {
    try (XmlPart xml = parts.xml(part)) {
      xml.locateBy(() -> "entry " + (strings.size() + 1) + " of " + part);
      while (xml.nextWithin(0, "si")) {
        strings.add(held(xml.richText()));
      }
    }
  }

  /** Returns a part's links by their ids. The archive's own links belong to the empty name. */
  private Map<String, Relationship> relationships(String part) throws IOException {
    String folder = folder(part);
    String name = folder + "_rels/" + part.substring(folder.length()) + ".rels";
    Map<String, Relationship> links = new LinkedHashMap<>();
    if (parts.has(name)) {
      try (XmlPart xml = parts.xml(name)) {
        while (xml.nextWithin(0, "Relationship")) {
          String target = resolve(folder, held(xml.attribute("Target", "")));
          links.put(
              held(xml.attribute("Id", "")),
              new Relationship(held(xml.attribute("Type", "")), target));
        }
      }
    }
    return links;
  }

  private Optional<String> target(Map<String, Relationship> links, String type, String usual) {
    return links.values().stream()
        .filter(link -> link.type().endsWith("/" + type))
        .map(Relationship::target)
        .findFirst()
        .or(() -> Optional.of(usual))
        .filter(parts::has);
  }

  /** A target is a URI, absolute or relative. Writers differ on whether the archive escapes it. */
  private String resolve(String folder, String target) {
    String slashed = target.replace('\\', '/');
    String path = slashed.startsWith("/") ? slashed : "/" + folder + slashed;
    try {
      String literal = new URI(null, null, path, null).normalize().getPath().substring(1);
      return parts.has(literal)
          ? literal
          : Objects.requireNonNull(new URI(path).normalize().getPath()).substring(1);
    } catch (URISyntaxException | IndexOutOfBoundsException noPart) {
      return path;
    }
  }

  private static String folder(String part) {
    return part.substring(0, part.lastIndexOf('/') + 1);
  }

  /** Counts text that stays in memory, and refuses the workbook before it fills the heap. */
  private String held(String text) {
    heldBytes += BYTES_PER_ENTRY + 3L * text.length();
    if (heldBytes > Runtime.getRuntime().maxMemory()) {
      Heap.require(remarks.file() + ": holding the workbook's strings", (double) heldBytes);
    }
    return text;
  }
}
