package org.rankwise.input.formats;

import java.nio.CharBuffer;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rankwise.output.text.FormulaEscape;

/** Numbers ids in order of first appearance, making a String only for a new one. */
public final class Ids {
  /** An ASCII id of up to this length is its own key, at seven bits a character. */
  private static final int PACKED_LENGTH = 9;

  private static final long GOLDEN = 0x9e3779b97f4a7c15L;

  private final List<String> names = new ArrayList<>();
  private final List<String> spellings = new ArrayList<>();
  // The few names that can be spelled in two ways: with accents, or with a formula's escape.
  private final Map<String, Integer> respelled = new HashMap<>();
  // Open addressing. A slot is a key, or 0, and then the spelling's number above the name's.
  private long[] slots = new long[1 << 10];

  /** Returns the form under which names match: an accent is the same however it is stored. */
  public static String canonical(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  /** Returns the names so far, each as it was first spelled. */
  public List<String> names() {
    return Collections.unmodifiableList(names);
  }

  /** Returns the number of the id in a field, which must not be empty. */
  public int indexOf(Line line, int field) {
    return indexOf(key(line, field), line, field);
  }

  /** The same, given the id's {@link #key}. The field is not read if the key is positive. */
  int indexOf(long key, Line line, int field) {
    for (int at = home(key); slots[at] != 0; at = (at + 2) & (slots.length - 1)) {
      if (slots[at] == key && (key > 0 || spells((int) (slots[at + 1] >>> 32), line, field))) {
        return (int) slots[at + 1];
      }
    }
    return add(key, key > 0 ? unpacked(key) : line.text(field));
  }

  /** Returns the number of a packed id that lies in its first slot, and otherwise -1. */
  int guess(long key) {
    int at = home(key);
    long difference = slots[at] ^ key;
    // No branch, as a wrong prediction would cancel the loads that follow.
    return (int) (slots[at + 1] | ((difference | -difference | key) >> 63));
  }

  private static String unpacked(long key) {
    StringBuilder reversed = new StringBuilder();
    for (long rest = key; rest != 0; rest >>>= 7) {
      reversed.append((char) (rest & 0x7f));
    }
    return reversed.reverse().toString();
  }

  private int add(long key, String spelling) {
    String name = FormulaEscape.undo(spelling);
    int index = names.size();
    if (spelling.charAt(0) < '0'
        || spelling.chars().anyMatch(c -> c > '~' || c == '=' || c == '@')) {
      index = respelled.computeIfAbsent(canonical(name), unseen -> names.size());
    }
    if (index == names.size()) {
      names.add(name);
    }
    if (4 * spellings.size() >= slots.length) {
      long[] old = slots;
      slots = new long[2 * old.length];
      for (int at = 0; at < old.length; at += 2) {
        if (old[at] != 0) {
          put(old[at], old[at + 1]);
        }
      }
    }
    put(key, ((long) spellings.size() << 32) | index);
    spellings.add(spelling);
    return index;
  }

  private void put(long key, long entry) {
    int at = home(key);
    while (slots[at] != 0) {
      at = (at + 2) & (slots.length - 1);
    }
    slots[at] = key;
    slots[at + 1] = entry;
  }

  private int home(long key) {
    return (int) ((key * GOLDEN) >>> Long.numberOfLeadingZeros(slots.length - 1)) & ~1;
  }

  private boolean spells(int spelling, Line line, int field) {
    return spellings
        .get(spelling)
        .contentEquals(CharBuffer.wrap(line.chars(), line.start(field), line.length(field)));
  }

  /** Returns the packed id, which is positive, or else a negative hash of it. */
  static long key(Line line, int field) {
    char[] chars = line.chars();
    int start = line.start(field);
    int length = line.length(field);
    long key = 0;
    if (length <= PACKED_LENGTH) {
      int bits = 0;
      for (int at = start; at < start + length; at++) {
        key = (key << 7) | chars[at];
        bits |= chars[at];
      }
      if (bits < 0x80) {
        return key;
      }
    }
    for (int at = start; at < start + length; at++) {
      key = Long.rotateLeft((key + chars[at]) * GOLDEN, 29);
    }
    return key | Long.MIN_VALUE;
  }
}
