package org.rankwise.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rankwise.input.Fixtures.show;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.dataset.MatrixData;

class TenXFolderTest {
  private static final String COUNTS =
      "%%MatrixMarket matrix coordinate integer general\n3 2 2\n1 1 4\n3 2 9\n";
  private static final String FEATURES =
      "E1\tCD4\tGene Expression\nE2\tTBCE\tGene Expression\nE3\tTBCE\tGene Expression\n";
  private static final String BARCODES = "TTG-1\r\nTTC-1\r\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "matrix.mtx.gz, features.tsv.gz, barcodes.tsv.gz",
    "matrix.mtx, genes.tsv, barcodes.tsv",
    "GSM7_matrix.mtx.gz, GSM7_genes.tsv.gz, GSM7_barcodes.tsv",
    "GSM7.matrix_day2.mtx, GSM7.features_day2.tsv, GSM7.barcodes_day2.tsv"
  })
  void theFolderOrItsMatrixBringsTheNames(String matrix, String features, String barcodes)
      throws IOException {
    write(features, FEATURES);
    write(barcodes, BARCODES);
    for (Path given : Arrays.asList(write(matrix, COUNTS), folder)) {
      MatrixData read = file(given).matrix();
      assertThat(show(read.table()))
          .isEqualTo("[CD4, TBCE_E2, TBCE_E3] [TTG-1, TTC-1] [4.0, 0.0, 0.0, 0.0, 0.0, 9.0]");
      assertThat(String.join("\n", read.facts())).contains(features, barcodes, "--row-names id");
    }
    assertThat(file(folder).rowNames("id").matrix().table().rowNames())
        .containsExactly("E1", "E2", "E3");
  }

  @Test
  void anotherSamplesNamesAreNotTaken() throws IOException {
    write("A_features.tsv", FEATURES);
    write("A_matrix.mtx", COUNTS);
    Path bare = write("B_matrix.mtx", COUNTS);
    assertThatThrownBy(file(folder)::matrix).hasMessageContaining("'A_matrix.mtx', 'B_matrix.mtx'");
    assertThat(show(file(bare).matrix().table())).startsWith("[1, 2, 3] [1, 2]");
    assertThatThrownBy(file(bare).rowNames(true)::matrix).hasMessageContaining("does not apply");
  }

  @Test
  void aMatrixWithBarcodesInItsRowsIsNamedThatWay() throws IOException {
    write("matrix.mtx", COUNTS);
    write("barcodes.tsv", "\"T1\"\n\"T2\"\n\"T3\"\n");
    write("features.tsv", "CD4\nCD8A\n");
    assertThat(show(file(folder).matrix().table())).startsWith("[T1, T2, T3] [CD4, CD8A]");
  }

  @Test
  void aListThatDoesNotFitIsRefusedAndCanBeDeclined() throws IOException {
    write("matrix.mtx", COUNTS);
    write("barcodes.tsv", BARCODES);
    write("features.tsv", "id\tname\n" + FEATURES);
    assertThatThrownBy(file(folder)::matrix)
        .hasMessageContainingAll(
            "3 rows, but features.tsv beside it has 4 names", "--row-names no");
    assertThat(show(file(folder).rowNames(false).matrix().table())).startsWith("[1, 2, 3] [TTG-1,");

    write("features.tsv", FEATURES);
    write("barcodes.tsv", "TTG-1\nTTG-1\n");
    assertThatThrownBy(file(folder)::matrix)
        .hasMessageContainingAll("barcodes.tsv, line 2: 'TTG-1' is also on line 1", "--header no");
    assertThat(file(folder).header(false).matrix().table().columnNames()).containsExactly("1", "2");
  }

  @Test
  void aListThatCannotBeReadIsNamed() throws IOException {
    assertThatThrownBy(file(folder)::matrix).hasMessageContaining("a folder with no matrix.mtx");
    write("matrix.mtx", COUNTS);
    Files.write(folder.resolve("barcodes.tsv.gz"), Arrays.copyOf(Archives.gzip(BARCODES), 15));
    assertThatThrownBy(file(folder)::matrix)
        .hasMessageContaining("barcodes.tsv.gz: the compressed");

    Charset western = Charset.forName("windows-1252");
    Files.writeString(folder.resolve("barcodes.tsv"), "t\u00eate\npied\n", western);
    assertThatThrownBy(file(folder)::matrix).hasMessageContainingAll("barcodes.tsv", "--encoding");
    assertThat(file(folder).encoding(western).matrix().table().columnNames()).contains("t\u00eate");
  }

  private static InputFile file(Path path) {
    return InputFile.of(path).unlistedAreZero(true);
  }

  private Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    return name.endsWith(".gz")
        ? Files.write(file, Archives.gzip(text))
        : Files.writeString(file, text);
  }
}
