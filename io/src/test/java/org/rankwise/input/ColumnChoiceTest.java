package org.rankwise.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rankwise.input.Fixtures.show;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnChoiceTest {
  private static final String WIDE = "id,a,LFQ 1,LFQ 2,b,a:b,b*~p,1,2,3,4,5,6~q,7,8,9,1,2,3";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "LFQ*|LFQ 1,LFQ 2",
        "lfq ?|LFQ 1,LFQ 2",
        "a:LFQ 2|a,LFQ 1,LFQ 2",
        "a..b|a,LFQ 1,LFQ 2,b",
        "3:5|LFQ 1,LFQ 2,b",
        "3-4|LFQ 1,LFQ 2",
        "6:|a:b,b*",
        "a:b|a:b",
        "b*|b*",
        "b,a|a,b",
        "a,*2|a,LFQ 2"
      })
  void keepsOrIgnoresByNamePlaceRangeAndPattern(String choice, String names) throws IOException {
    InputFile file = Fixtures.text(folder, WIDE);
    List<String> chosen = List.of(names.split(",", -1));
    assertThat(file.keep(List.of(choice)).matrix().table().columnNames()).isEqualTo(chosen);
    assertThat(file.keep(List.of(choice)).matrix().table().rowNames()).containsExactly("p", "q");
    assertThat(file.ignore(List.of(choice)).matrix().table().columnNames())
        .hasSize(6 - chosen.size())
        .doesNotContainAnyElementsOf(chosen);
  }

  @Test
  void aChoiceThatMatchesNothingIsRefused() throws IOException {
    InputFile file = Fixtures.text(folder, WIDE);
    assertThatThrownBy(file.keep(List.of("a,iBAQ*"))::matrix).hasMessageContaining("'iBAQ*'");
    assertThatThrownBy(file.ignore(List.of("a:z"))::matrix).hasMessageContaining("'a:z'");
    assertThatThrownBy(file.missing("z", List.of("9"))::matrix).hasMessageContaining("'z'");
  }

  @Test
  void anUnkeptFirstColumnThatRepeatsIsNotTakenForNames() throws IOException {
    InputFile file = Fixtures.text(folder, "site,a,b~x,1.5,2~x,3.5,4").keep(List.of("a"));
    assertThat(show(file.matrix().table())).isEqualTo("[1, 2] [a] [1.5, 3.5]");
  }

  @Test
  void aCodeMarksHolesInItsOwnColumnsOnly() throws IOException {
    InputFile file =
        Fixtures.text(folder, "id,age,q1,q2~p,99,99.0,shy~q,-1,1,99~r,30,2,shy")
            .missing(List.of("-1"))
            .missing("q*", List.of("99"))
            .missing("q2", List.of("shy"));
    assertThat(show(file.matrix().table()))
        .endsWith("[99.0, NaN, NaN, NaN, 1.0, NaN, 30.0, 2.0, NaN]");
  }

  @Test
  void aWorkbookTakesTheSameChoices() throws IOException {
    List<String> rows =
        List.of(
            "id,a,b,c",
            "name,kg,cm,s",
            "p,9,9,1",
            "# s,1,1,1",
            "q,2,3,4",
            "Sum,11,12,5",
            "Source: us");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("data");
      for (int row = 0; row < rows.size(); row++) {
        String[] cells = rows.get(row).split(",", -1);
        for (int column = 0; column < cells.length; column++) {
          sheet.value(row, column, cells[column]);
        }
      }
    }
    InputFile file =
        Fixtures.bytes(folder, bytes.toByteArray())
            .headerRows(2)
            .keep(List.of("a:b"))
            .missing("b", List.of("9"));
    assertThat(file.matrix().table().rowNames()).containsExactly("p", "q", "Sum");
    assertThat(show(file.skipLast(2).matrix().table()))
        .isEqualTo("[p, q] [a, b] [9.0, NaN, 2.0, 3.0]");
  }

  @Test
  void aLongFileTakesTheSameChoices() throws IOException {
    InputFile file = Fixtures.text(folder, "day,user,item,value~x,9,9,9~x,9,8,1~y,8,9,2");
    assertThat(show(file.keep(List.of("user:")).missing("value", List.of("9")).triples().table()))
        .isEqualTo("[9, 8] [9, 8] [NaN, 1.0, 2.0, NaN]");
  }
}
