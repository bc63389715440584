package org.rankwise.input.formats;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/** Turns bytes into text. A byte that the encoding cannot have is an error, never replaced. */
public final class Encodings {
  private static final Charset WESTERN = Charset.forName("windows-1252");

  /** Runs of bytes that Western text does not have, though UTF-8 and other code pages do. */
  private static final Pattern NOT_WESTERN =
      Pattern.compile(
          "[\\x80-\\xff]{3}|(?<![A-Za-z])[\\x80-\\xff]{2}(?![A-Za-z])|[\\xc2-\\xdf][\\x80-\\xbf]"
              + "|[\\x81-\\x83\\x86-\\x88\\x8b\\x8d\\x8f\\x90\\x98\\x9b\\x9d]");

  private static final Pattern REPLACED = Pattern.compile("\ufffd");

  private Encodings() {}

  /** Opens a file as text, after any byte-order mark. A line past the limit is refused. */
  public static BufferedReader open(Source source, ReadOptions options) throws IOException {
    BufferedReader text =
        new BufferedReader(
            new BoundedLines(
                () -> new InputStreamReader(source.open(), charset(source, options).newDecoder())));
    try {
      text.mark(1);
      if (text.read() != '\ufeff') {
        text.reset();
      }
      return text;
    } catch (IOException failure) {
      text.close();
      throw failure;
    }
  }

  /** For a file that did not decode: returns the code page that it evidently has, or refuses. */
  public static Charset recover(Source source, ReadOptions options, Remarks remarks)
      throws IOException {
    Charset tried = charset(source, options);
    if (options.encoding == null
        && tried.equals(StandardCharsets.UTF_8)
        && firstLine(source, StandardCharsets.ISO_8859_1, NOT_WESTERN) == 0) {
      return WESTERN;
    }
    throw remarks.refusal(
        Math.max(1, firstLine(source, tried, REPLACED)),
        "the text is not valid "
            + tried
            + ". Save it as UTF-8, or name its code page with --encoding, such as windows-1252,"
            + " windows-1251, GBK or Shift_JIS.");
  }

  /** Refuses the kinds of file that are neither text nor xlsx. */
  static void refuseBinary(Source source, ReadOptions options, Remarks remarks) {
    String head = source.head();
    if (head.startsWith("\u00d0\u00cf\021\u00e0")) {
      throw remarks.refusal(
          "this is an old .xls or a password-protected workbook. Save it as plain xlsx or CSV.");
    }
    boolean wide = charset(source, options).name().matches("UTF-(16|32).*");
    if (!wide && head.chars().filter(c -> c < '\t').count() > head.length() / 50 + 1) {
      throw remarks.refusal("this is not a text, gzip or xlsx file. Save it as CSV.");
    }
  }

  private static Charset charset(Source source, ReadOptions options) {
    String head = source.head();
    if (head.startsWith("\u00ef\u00bb\u00bf")) {
      return StandardCharsets.UTF_8;
    }
    if (head.startsWith("\u00ff\u00fe")) {
      return head.startsWith("\0\0", 2) ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
    }
    if (head.startsWith("\u00fe\u00ff")) {
      return StandardCharsets.UTF_16BE;
    }
    if (options.encoding != null) {
      return options.encoding;
    }
    // Without a mark, UTF-16 shows as a zero in every other byte of digits and separators.
    int[] zeros = new int[2];
    for (int at = 0; at < head.length(); at++) {
      zeros[at % 2] += head.charAt(at) == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > head.length() / 4) {
      return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    return StandardCharsets.UTF_8;
  }

  /** Returns the number of the first line with a match, which must not be ASCII, or else 0. */
  private static long firstLine(Source source, Charset charset, Pattern sought) throws IOException {
    try (TextCursor text =
        new TextCursor(new BoundedLines(() -> new InputStreamReader(source.open(), charset)))) {
      String line;
      while ((line = text.nextLine(Limits.FIELD_CHARACTERS)) != null) {
        if (line.chars().anyMatch(c -> c > '~') && sought.matcher(line).find()) {
          return text.lineNumber();
        }
      }
      return 0;
    }
  }
}
