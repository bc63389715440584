package org.rankwise.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.data.BadInputException;

class MatrixMarketTest {
  private static final String SPARSE =
      "%%MatrixMarket matrix coordinate real general~% a remark~2 3 3~1 1 1.5~2 3 -2e0~1 2 0";

  @TempDir Path folder;

  @Test
  void unlistedCellsAreDeclared() throws IOException {
    InputFile file = Fixtures.text(folder, SPARSE);
    assertThatThrownBy(file::matrix).hasMessageContaining("--unlisted");
    assertThat(Fixtures.show(file.unlistedAreZero(false).triples().table()))
        .isEqualTo("[1, 2] [1, 2, 3] [1.5, 0.0, NaN, NaN, NaN, -2.0]");
    assertThat(file.unlistedAreZero(true).predictors().table().toMatrix().data)
        .containsExactly(1.5, 0, 0, 0, 0, -2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "array real general~2 2~1~2~3~NaN|[1.0, 3.0, 2.0, NaN]",
        "array integer symmetric~2 2~1~2~3|[1.0, 2.0, 2.0, 3.0]",
        "array real skew-symmetric~3 3~1~2~3|[0.0, -1.0, -2.0, 1.0, 0.0, -3.0, 2.0, 3.0, 0.0]",
        "coordinate unsigned-integer general~1 2 1~1 2 4000000000|[0.0, 4.0E9]",
        "array unsigned-integer symmetric~%~2 2~1~2~3|[1.0, 2.0, 2.0, 3.0]",
        "coordinate real hermitian~  % indented~~2 2 1~2 1 .5D+01|[0.0, 5.0, 5.0, 0.0]",
        "array complex hermitian~2 2~1 0~2 -0.0~3 0|[1.0, 2.0, 2.0, 3.0]",
        "coordinate integer skew-symmetric~2 2 2~1 1 0~2 1 4|[0.0, -4.0, 4.0, 0.0]",
        "coordinate pattern symmetric~2 2 1~2 1|[0.0, 1.0, 1.0, 0.0]"
      })
  void readsEachStorage(String content, String values) throws IOException {
    InputFile file =
        Fixtures.text(folder, "%%MatrixMarket matrix " + content).unlistedAreZero(true);
    assertThat(Fixtures.show(file.matrix().table())).endsWith(values);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "real general~2 2 2~1 1 5|cut short",
        "real general~2 2 1~1 1 5~2 2 6|line 4: there are more entries",
        "real general~2 2 1~3 1 5|line 3: the row must be from 1 to 2",
        "real general~2 2 2~1 1 5~1 1 6|also on line 3",
        "real general~900000000 2 1~1 1 5|MB of memory",
        "real general~2 2 99999999999999|line 2: the number of entries must be",
        "real general~2000000000 2 1~1 1 5|at most 1,000,000,000",
        "complex general~2 2 1~1 1 5 2|line 3: the entry has an imaginary part",
        "real skew-symmetric~2 2 1~1 1 5|line 3: a skew-symmetric matrix has zeros",
        "quaternion general~2 2 0|line 1"
      })
  void refusesAndSaysWhere(String content, String message) throws IOException {
    InputFile file =
        Fixtures.text(folder, "%%MatrixMarket matrix coordinate " + content).unlistedAreZero(false);
    assertThatThrownBy(file::matrix)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theRemediesForValuesWork() throws IOException {
    String head = "%%MatrixMarket matrix coordinate real general~1 2 2~1 1 3~";
    InputFile fromR = Fixtures.text(folder, head + "1 2 1e308");
    assertThatThrownBy(fromR::matrix).hasMessageContainingAll("line 4", "--missing=1e308");
    assertThat(Fixtures.show(fromR.missing(List.of("1e308")).matrix().table()))
        .endsWith("[3.0, NaN]");

    assertThatThrownBy(Fixtures.text(folder, head + "1 2 inf")::matrix)
        .hasMessageContaining("with NaN");
    assertThat(Fixtures.text(folder, head + "1 2 NaN").matrix().table().observations())
        .isEqualTo(1);

    InputFile repeated = Fixtures.text(folder, head + "1 1 4");
    assertThatThrownBy(repeated::matrix).hasMessageContaining("--repeats");
    assertThat(repeated.allowRepeats().matrix().table().observations()).isEqualTo(2);
  }

  @Test
  void linesAreCountedWhateverTheirEnds() throws IOException {
    InputFile file =
        Fixtures.text(folder, "~%%MatrixMarket matrix array real general\r~1 2\r5\r~\r~x");
    assertThatThrownBy(file::matrix).hasMessageContaining("line 6: 'x'");
  }

  @Test
  void refusesAnOversizeLineAndEndlessComments() throws IOException {
    String head = "%%MatrixMarket matrix array real general\n1 1\n";
    assertThatThrownBy(Fixtures.text(folder, head + "1".repeat(1_000_001))::matrix)
        .hasMessageContaining("line 3: a line may have at most 1,000,000 characters");

    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(Archives.gzip(head));
    byte[] comments = Archives.gzip(("%" + "-".repeat(998) + "\n").repeat(1000));
    for (int copy = 0; copy < 101; copy++) {
      bytes.write(comments);
    }
    assertThatThrownBy(Fixtures.bytes(folder, bytes.toByteArray())::matrix)
        .hasMessageContaining("at most 100,000,000 characters in all");
  }
}
