package org.rankwise.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.data.BadInputException;

class StreamsAndLimitsTest {
  @Test
  void aStreamOfSeveralGzipMembersServesEveryCopyOfTheFile() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    for (String member : List.of("id,a,b\np,1,2\n", "q,3,4\n")) {
      try (OutputStream out = new GZIPOutputStream(packed)) {
        out.write(member.getBytes(StandardCharsets.UTF_8));
      }
    }
    InputFile file = InputFile.of(new ByteArrayInputStream(packed.toByteArray()), "upload");
    assertThat(file.matrix().table().observations()).isEqualTo(4);
    assertThat(file.keep(List.of("b")).matrix().table().observations()).isEqualTo(2);
  }

  @Test
  void aStreamLargerThanItsBufferIsReadWhole() {
    StringBuilder text = new StringBuilder("id,note,a\n");
    for (int row = 0; row < 2000; row++) {
      text.append("r" + row + "," + "x".repeat(9000) + "," + row + "\n");
    }
    InputFile file = InputFile.of(stream(text.toString()), "upload").ignore(List.of("note"));
    assertThat(file.matrix().table().toMatrix().get(1999, 0)).isEqualTo(1999);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,a~p,1~q,|x|line 3: the line is longer than the limit of 100,000,000",
        "id,a~p,1~|~|blank and comment lines outnumber the rows by more than the limit of 5,000,000",
        "id,a~p,1~|#~|blank and comment lines outnumber",
        "id,a~p,1~q,\"2~|r,3~|line 3: a field is longer than the limit of 16,000,000"
      })
  void anEndlessStreamMeetsALimit(String start, String repeated, String message) {
    byte[] block = bytes(repeated.repeat(1 << 14));
    InputStream endless =
        new InputStream() {
          private int at;

          @Override
          public int read() {
            at %= block.length;
            return block[at++];
          }

          @Override
          public int read(byte[] target, int offset, int length) {
            at %= block.length;
            int count = Math.min(length, block.length - at);
            System.arraycopy(block, at, target, offset, count);
            at += count;
            return count;
          }
        };
    assertThatThrownBy(InputFile.of(new SequenceInputStream(stream(start), endless), "in")::matrix)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aLineMayNotHaveAnyNumberOfFields() {
    String text = "id,a\n" + "p,1\n".repeat(200) + ",".repeat(10_000_000);
    assertThatThrownBy(InputFile.of(stream(text), "in")::matrix)
        .hasMessageContaining("line 202: the line has more than the limit of 10,000,000 fields");
  }

  @Test
  void rowsBelowASampleCutShortByLongTextsAreRead() {
    StringBuilder text = new StringBuilder("id,note,a\n");
    for (int row = 0; row < 14; row++) {
      text.append("r" + row + "," + "x".repeat(900_000) + "," + row + "\n");
    }
    InputFile file = InputFile.of(stream(text.toString()), "in").ignore(List.of("note"));
    assertThat(file.matrix().table().toMatrix().get(13, 0)).isEqualTo(13);
  }

  @Test
  void aHeapThatFillsDuringReadingIsARefusal() {
    InputStream full =
        new InputStream() {
          @Override
          public int read() {
            throw new OutOfMemoryError();
          }

          @Override
          public int read(byte[] target, int offset, int length) {
            return read();
          }
        };
    assertThatThrownBy(InputFile.of(full, "in")::matrix)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("the limit that the heap sets");
  }

  @Test
  void hashtagsWithAFewPlainNamesAreRows() {
    String text = "tag,a,b~#sun,1,2~#rain,3,4~#fog,5,6~other,7,8~";
    assertThat(InputFile.of(stream(text), "in").matrix().table().rowNames())
        .containsExactly("#sun", "#rain", "#fog", "other");
  }

  private static InputStream stream(String text) {
    return new ByteArrayInputStream(bytes(text));
  }

  private static byte[] bytes(String text) {
    return text.replace('~', '\n').getBytes(StandardCharsets.UTF_8);
  }
}
