package org.rankwise.input.formats;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.codehaus.stax2.XMLInputFactory2;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;

/**
 * A cursor over one XML part of a workbook, in bounded memory. Names are matched without their
 * namespace, so that prefixes and strict OOXML read alike.
 */
final class XmlPart implements Closeable {

  /** The parser holds a text, tag or comment whole. A character takes at most 10 bytes in XML. */
  private static final int MOST_TOKEN_BYTES = 11 * Limits.WORKBOOK_STRING_CHARACTERS;

  private static final int MOST_DEPTH = 100;
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final String partName;
  private final Remarks remarks;
  private final InputStream bytes;
  private final XMLStreamReader xml;
  private final StringBuilder text = new StringBuilder();
  private Supplier<String> place;
  private long tokenBytes;
  private int depth;

  XmlPart(InputStream in, String partName, Remarks remarks) {
    this.partName = partName;
    this.remarks = remarks;
    place = () -> partName;
    bytes = new Metered(in);
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory2.P_LAZY_PARSING, false);
    try {
      xml = factory.createXMLStreamReader(bytes);
    } catch (XMLStreamException failure) {
      throw malformed(failure);
    }
  }

  /** Says what a refusal should call the cursor's place, such as a cell. */
  void locateBy(Supplier<String> description) {
    place = description;
  }

  /** Returns how many elements are open. */
  int depth() {
    return depth;
  }

  /** Moves to the next element inside the one opened at a depth, or returns false at its end. */
  boolean nextWithin(int parentDepth) {
    while (depth >= parentDepth) {
      int event = advance();
      if (event == XMLStreamConstants.START_ELEMENT) {
        return true;
      }
      if (event == XMLStreamConstants.END_DOCUMENT) {
        return false;
      }
    }
    return false;
  }

  /** Moves to the next element of this name inside the one opened at a depth. */
  boolean nextWithin(int parentDepth, String name) {
    while (nextWithin(parentDepth)) {
      if (is(name)) {
        return true;
      }
    }
    return false;
  }

  boolean is(String name) {
    return xml.getLocalName().equals(name);
  }

  @Nullable String attribute(String name) {
    for (int at = 0; at < xml.getAttributeCount(); at++) {
      if (xml.getAttributeLocalName(at).equals(name)) {
        return xml.getAttributeValue(at);
      }
    }
    return null;
  }

  String attribute(String name, String otherwise) {
    String value = attribute(name);
    return value == null ? otherwise : value;
  }

  /** Returns an attribute that holds a whole number. */
  int attribute(String name, int otherwise) {
    String value = attribute(name);
    return value == null ? otherwise : whole(value);
  }

  /** Returns a whole number that the format requires, which is never negative. */
  int whole(String digits) {
    try {
      int value = Integer.parseInt(digits.strip());
      if (value >= 0) {
        return value;
      }
    } catch (NumberFormatException failure) {
      throw damaged("has text in place of an index");
    }
    throw damaged("has a negative index");
  }

  static boolean isTrue(String value) {
    return value.equals("1") || value.equalsIgnoreCase("true");
  }

  /** Returns the text of the current element, and moves to its end. */
  String text() {
    text.setLength(0);
    appendText();
    return text.toString();
  }

  /** Joins the runs of a plain or rich string, without the phonetic guides of East Asian text. */
  String richText() {
    text.setLength(0);
    int own = depth;
    while (nextWithin(own)) {
      if (is("t")) {
        appendText();
      } else if (is("rPh")) {
        int guide = depth;
        while (depth >= guide) {
          advance();
        }
      }
    }
    return unescaped(text.toString());
  }

  /** Undoes the _x000D_ with which a workbook spells a character that XML cannot hold. */
  static String unescaped(String text) {
    return text.contains("_x")
        ? ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(code.group(1), 16))))
        : text;
  }

  /** Refuses the workbook for what the current place does or has. */
  BadInputException damaged(String problem) {
    return WorkbookArchive.damaged(remarks, place.get() + " " + problem, null);
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }

  private void appendText() {
    int own = depth;
    while (depth >= own) {
      int event = advance();
      if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        if (text.length() + xml.getTextLength() > Limits.WORKBOOK_STRING_CHARACTERS) {
          throw tooLong();
        }
        text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
      }
    }
  }

  private int advance() {
    tokenBytes = 0;
    try {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT && ++depth > MOST_DEPTH) {
        throw damaged("nests elements more than " + MOST_DEPTH + " deep");
      }
      if (event == XMLStreamConstants.END_ELEMENT) {
        depth--;
      }
      if (event == XMLStreamConstants.DTD) {
        throw damaged("declares a document type, which xlsx forbids");
      }
      return event;
    } catch (XMLStreamException failure) {
      throw malformed(failure);
    }
  }

  private BadInputException malformed(XMLStreamException failure) {
    return WorkbookArchive.damaged(remarks, partName + " is not well-formed XML", failure);
  }

  private BadInputException tooLong() {
    return remarks.refusal(
        "a string in a workbook may have at most 1,000,000 characters, but "
            + place.get()
            + " has a longer one. Shorten or clear it.");
  }

  /** Stops the parser before one token fills the heap. */
  private final class Metered extends FilterInputStream {
    Metered(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int count = in.read(buffer, offset, length);
      tokenBytes += count;
      if (tokenBytes > MOST_TOKEN_BYTES) {
        throw tooLong();
      }
      return count;
    }
  }
}
