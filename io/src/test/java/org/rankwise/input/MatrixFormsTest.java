package org.rankwise.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rankwise.input.Fixtures.show;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.data.BadInputException;
import org.rankwise.dataset.MatrixData;

class MatrixFormsTest {
  private static final String CLEAN = "id,a,b\nJosé,1.5,NA\nAnn,-2,1250.25\nBo,0,4\n";
  private static final String VALUES = "[1.5, NaN, -2.0, 1250.25, 0.0, 4.0]";
  private static final String EXPECTED = "[José, Ann, Bo] [a, b] " + VALUES;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,a,b~José,1.5,NA~Ann,-2,1250.25~Bo,0,4",
        "id\ta\tb\r~José\t1.5\t\r~Ann\t-2\t1250.25\r~Bo\t0\t4",
        "id;a;b~José;1,5;#N/A~Ann;-2;1.250,25~Bo;0;4",
        "id,a,b~José,`1,5`,nan~Ann,-2,`1 250,25`~Bo,0,4",
        "`a` `b`~`José` 1.5 NA~`Ann` -2 1250.25~`Bo` 0 4",
        "      a        b~José  1.5      NA~Ann   -2  1250.25~Bo     0        4",
        "a,b~José,1.5,NULL~Ann,-2,1250.25~Bo,0,4",
        "``, `a`, `b`~`José`, 15e-1, .~`Ann`, −2, `1,250.25`~`Bo`, +0, 4.",
        "sep=|~id|a|b~José|1.5|n/a~Ann|-2|1250.25~Bo|0|4",
        "Survey of 2020~~id,a,b~José,1.5,~  ~Ann,-2,1250.25~,,~Bo,0,4~,,",
        "Survey,,~Rows,3,~id,a,b~José,1.5,~Ann,-2,1250.25~Bo,0,4",
        "# made by hand, twice~id,a,,b,~José,1.5,,,~# checked~Ann,-2,,1250.25,~Bo,0,,4,",
        "id,a,b~José,1.5,NA,~Ann,-2,1250.25,~Bo,0,4,",
        "a,b,who~1.5,NA,José~-2,1250.25,Ann~0,4,Bo"
      })
  void readsEachFormAsTheCleanFile(String content) throws IOException {
    assertThat(show(Fixtures.text(folder, content).matrix().table())).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-32LE,true",
    "UTF-16LE,false",
    "windows-1252,false"
  })
  void readsEachEncodingPlainOrCompressed(String encoding, boolean mark) throws IOException {
    byte[] plain = ((mark ? "\ufeff" : "") + CLEAN).getBytes(encoding);
    for (byte[] content : List.of(plain, gzip(plain))) {
      MatrixData data = Fixtures.bytes(folder, content).matrix();
      assertThat(show(data.table())).isEqualTo(EXPECTED);
      assertThat(data.facts().toString()).contains("3 rows x 2 columns, 1 missing cell");
      assertThat(data.warnings()).hasSize(encoding.startsWith("windows") ? 1 : 0);
    }
  }

  @Test
  void asksForACodePageThatIsNotWestern() throws IOException {
    Charset cyrillic = Charset.forName("windows-1251");
    InputFile file =
        Fixtures.bytes(folder, CLEAN.replace("é", "e").replace("Ann", "Анна").getBytes(cyrillic));
    assertThatThrownBy(file::matrix).hasMessageContainingAll("line 3", "--encoding");
    assertThat(file.encoding(cyrillic).matrix().table().rowNames()).contains("Анна");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1.5,NA~-2,3|[1, 2] [1, 2] [1.5, NaN, -2.0, 3.0]",
        "p,1.5,~q,-2,3|[p, q] [1, 2] [1.5, NaN, -2.0, 3.0]",
        "a,b~1.5,2~,~-2,3|[1, 2, 3] [a, b] [1.5, 2.0, NaN, NaN, -2.0, 3.0]",
        "y~1.5~``~2|[1, 2, 3] [y] [1.5, NaN, 2.0]",
        "a,b~1.5,2|[1] [a, b] [1.5, 2.0]",
        "a,b~,2~,3|[1, 2] [a, b] [NaN, 2.0, NaN, 3.0]",
        "1,2,3~4,5,6|[1, 2] [1, 2, 3] [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]",
        ",0,1~0,5,6~1,7,8|[0, 1] [0, 1] [5.0, 6.0, 7.0, 8.0]",
        "user,1,2~7,5,6~900,7,8|[7, 900] [1, 2] [5.0, 6.0, 7.0, 8.0]",
        "state,1970,1971~Ohio,5,6~Utah,7,8|[Ohio, Utah] [1970, 1971] [5.0, 6.0, 7.0, 8.0]",
        "a,id~0.5,9~0.25,4~1,6|[9, 4, 6] [a] [0.5, 0.25, 1.0]",
        "id,a~NA,TRUE~#5,FALSE|[NA, #5] [a] [1.0, 0.0]",
        "id,`a,1`~`p~q`,1~007,2|[p~q, 007] [a,1] [1.0, 2.0]"
      })
  void findsWhichLabelsAFileHas(String content, String expected) throws IOException {
    assertThat(show(Fixtures.text(folder, content).matrix().table()))
        .isEqualTo(expected.replace('~', '\n'));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "~|empty",
        "id,a,b|no data",
        "id,a~p,1~q,Inf|line 3, column 'a': 'Inf' is infinite",
        "id,a~p,1~q,1e999|line 3, column 'a': '1e999' is infinite",
        "id,a~p,1~q,2f~r,3|'2f' is not a number",
        "id,a~p,1~q,TRUE~r,3|'TRUE' is not a number",
        "a,b~10%,1~20%,2~30%,3|'10%' is not a number",
        "id,a,b~p,1,2~q,3~r,5,6~s,7,8|line 3: the line has 2 fields",
        "id,a,b~p,1,2~q,3,4,5~r,5,6~s,7,8|line 3: the line has 4 fields",
        "p,1.5~q,3,4~r,5,6|line 1",
        "id,a,b~p,1,2~`q,3,4~r,5,6~s,7,8|line 3: a quote is not closed",
        "id,a~p,1~q,2~p,3|line 4, column 'id': the row name 'p' is also on line 2",
        "id,a,a~p,1,2|columns 2 and 3 are both named 'a'",
        "id,a,,b~p,1,2,3|column 3 has no name",
        "id,a,b~,kg,cm~p,1,2~q,3,4|a line of units",
        "id,a,note~p,1,ok~q,3,ok|--ignore",
        "id\ta~p\t1,234~q\t5|--decimal",
        "plate,a~17,0.5~4,0.25~230,0.75|--row-names yes",
        "3,1,7,9~0.5,0.1,0.2,0.3~0.6,0.2,0.1,0.4|--header yes"
      })
  void refusesAndSaysWhere(String content, String message) throws IOException {
    assertThatThrownBy(Fixtures.text(folder, content)::matrix)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("data.csv", message);
  }

  @Test
  void declarationsSettleWhatIsAmbiguous() throws IOException {
    InputFile file =
        Fixtures.text(folder, "a `title~plate\ta\tnote~17\t1,234\tok~4\t-999.0\tok")
            .skip(1)
            .ignore(List.of("note"))
            .missing(List.of("-999"));
    assertThat(show(file.decimal('.').rowNames(true).matrix().table()))
        .isEqualTo("[17, 4] [a] [1234.0, NaN]");
    assertThat(show(file.decimal('.').rowNames(false).matrix().table()))
        .isEqualTo("[1, 2] [plate, a] [17.0, 1234.0, 4.0, NaN]");
  }

  @Test
  void refusesFilesThatAreNotTables() throws IOException {
    byte[] whole = gzip(CLEAN.getBytes(StandardCharsets.UTF_8));
    assertThatThrownBy(Fixtures.bytes(folder, Arrays.copyOf(whole, whole.length - 12))::matrix)
        .hasMessageContaining("cut short");
    assertThatThrownBy(Fixtures.bytes(folder, new byte[100])::matrix)
        .hasMessageContaining("not a text");
    assertThatThrownBy(Fixtures.text(folder, "PK\3\4 and no more")::matrix)
        .hasMessageContaining("damaged workbook");
    assertThatThrownBy(InputFile.of(folder.resolve("absent"))::matrix)
        .hasMessageContaining("no such file");
    assertThatThrownBy(InputFile.of(folder)::matrix).hasMessageContaining("folder");
  }

  private static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    }
    return packed.toByteArray();
  }
}
