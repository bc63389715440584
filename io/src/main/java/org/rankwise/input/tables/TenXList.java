package org.rankwise.input.tables;

import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipException;
import org.rankwise.core.check.Wording;
import org.rankwise.input.formats.Ids;
import org.rankwise.input.formats.ReadOptions;
import org.rankwise.input.formats.Remarks;
import org.rankwise.input.formats.Source;
import org.rankwise.output.memory.Heap;
import org.rankwise.output.text.FailureText;

/** A 10x list of features or barcodes: on each line an id, then after a tab perhaps a symbol. */
final class TenXList {
  /** Lines past the expected ones are counted for the refusal, but not for ever. */
  private static final int MOST_SPARE_LINES = 10_000_000;

  private static final int BYTES_PER_NAME = 200;

  private final Path file;
  private final Remarks remarks;
  private final List<Entry> entries = new ArrayList<>();
  private final Map<String, Integer> uses = new HashMap<>();
  private long size;
  private boolean countedAll = true;

  private record Entry(long line, String id, String name) {}

  /**
   * Reads a list.
   *
   * @param expected the most names that the matrix could use
   * @param symbols whether a line's symbol, if it has one, is its name
   */
  TenXList(Path file, ReadOptions options, int expected, boolean symbols) {
    this.file = file;
    remarks = new Remarks(file.toString());
    try (MarketLines lines = new MarketLines(Source.of(file), options, remarks)) {
      read(lines, expected, symbols);
    } catch (CharacterCodingException undecodable) {
      throw remarks.refusal(
          "the text is in another encoding. Save it as UTF-8, or name its code page with --encoding.");
    } catch (EOFException | ZipException damaged) {
      throw remarks.refusal("the compressed data are damaged or cut short. Fetch the file again.");
    } catch (IOException failure) {
      throw remarks.refusal(FailureText.of(failure) + ".");
    }
  }

  Path file() {
    return file;
  }

  long size() {
    return size;
  }

  String describeSize() {
    return (countedAll ? "" : "at least ") + Wording.counted(size, "name");
  }

  /** Returns the names. A symbol that several features share is joined to each one's id. */
  List<String> distinct(String remedy) {
    Map<String, Long> lines = new HashMap<>();
    List<String> names = new ArrayList<>();
    for (Entry entry : entries) {
      String name = isShared(entry) ? entry.name() + "_" + entry.id() : entry.name();
      if (name.isEmpty()) {
        throw remarks.refusal(entry.line(), "the name is empty. " + remedy);
      }
      Long earlier = lines.putIfAbsent(Ids.canonical(name), entry.line());
      if (earlier != null) {
        throw remarks.refusal(
            entry.line(),
            Wording.quoted(entry.id()) + " is also on line " + earlier + ". " + remedy);
      }
      names.add(name);
    }
    return names;
  }

  /** Returns a sentence about shared symbols, or nothing. */
  String describeRepeats() {
    return entries.stream()
        .filter(this::isShared)
        .findFirst()
        .map(
            first ->
                " A repeated symbol is joined to its id, as in "
                    + Wording.quoted(first.name() + "_" + first.id())
                    + "; --row-names id uses ids alone.")
        .orElse("");
  }

  private boolean isShared(Entry entry) {
    return !entry.name().equals(entry.id())
        && uses.getOrDefault(Ids.canonical(entry.name()), 0) > 1;
  }

  private void read(MarketLines lines, int expected, boolean symbols) throws IOException {
    double bytes = 0;
    for (String line = lines.next(false); line != null; line = lines.next(false)) {
      if (++size <= expected) {
        bytes += BYTES_PER_NAME + 4.0 * line.length();
        Heap.require(remarks.file() + ": holding the names", bytes);
        String[] fields = line.split("\t", 3);
        String id = unquoted(fields[0]);
        String symbol = symbols && fields.length > 1 ? unquoted(fields[1]) : "";
        Entry entry = new Entry(lines.number(), id, symbol.isEmpty() ? id : symbol);
        entries.add(entry);
        uses.merge(Ids.canonical(entry.name()), 1, Integer::sum);
      } else if (size - expected >= MOST_SPARE_LINES) {
        countedAll = false;
        return;
      }
    }
  }

  /** R's write.table quotes text unless it is told not to. */
  private static String unquoted(String field) {
    String text = field.strip();
    return text.length() > 1 && text.startsWith("\"") && text.endsWith("\"")
        ? text.substring(1, text.length() - 1)
        : text;
  }
}
