package org.rankwise.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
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
        "complex general~2 2 0|line 1"
      })
  void refusesAndSaysWhere(String content, String message) throws IOException {
    InputFile file =
        Fixtures.text(folder, "%%MatrixMarket matrix coordinate " + content).unlistedAreZero(false);
    assertThatThrownBy(file::matrix)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
