package org.rankwise.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.data.Table;
import org.rankwise.dataset.Censoring;
import org.rankwise.dataset.MatrixData;
import org.rankwise.dataset.RegressionData;

class CensoredCellsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,a,b~p,<0.5,>10~q,< 0.25,2~r,<=0.5,\u226512~s,\u22640.5,",
        "id;a;b~p;<0,5;>10~q;< 0,25;2~r;<=0,5;\u226512~s;\u22640,5;",
        "id\ta\tb~p\t<0,5\t>10~q\t< 0,25\t2~r\t<=0,5\t>=12~s\t\u22640,5\t",
        "<0.5,>10~< 0.25,2~<=0.5,\u226512~\u22640.5,"
      })
  void eachCellHasItsOwnLimit(String text) throws IOException {
    MatrixData data = file(text).censored(List.of("*")).matrix();
    assertThat(cells(data.table()))
        .containsExactly(
            "0,0=0.5", "0,1=10.0", "1,0=0.25", "1,1=2.0", "2,0=0.5", "2,1=12.0", "3,0=0.5");
    Censoring limits = data.censoring().orElseThrow();
    assertThat(cells(limits.lower())).containsExactly("0,0=0.5", "1,0=0.25", "2,0=0.5", "3,0=0.5");
    assertThat(cells(limits.upper())).containsExactly("0,1=10.0", "2,1=12.0");
  }

  @Test
  void aWorkbookHasThemAsText() throws IOException {
    String rows =
        Archives.row("id", "a", "b")
            + Archives.row("p", "&lt;0.5", 1.5)
            + Archives.row("q", 0.7, "&gt;3");
    MatrixData data =
        Fixtures.bytes(folder, Archives.zip(Archives.workbook(rows)))
            .censored(List.of("a:b"))
            .matrix();
    assertThat(cells(data.censoring().orElseThrow().lower())).containsExactly("0,0=0.5");
    assertThat(cells(data.censoring().orElseThrow().upper())).containsExactly("1,1=3.0");
  }

  @Test
  void aWorkbookMayHaveDecimalCommasInThatText() throws IOException {
    String rows =
        Archives.row("id", "a", "b")
            + Archives.row("p", "&lt;0,5", 1.5)
            + Archives.row("q", 0.7, "&gt;1,000");
    InputFile file =
        Fixtures.bytes(folder, Archives.zip(Archives.workbook(rows))).censored(List.of("a:b"));
    assertThatThrownBy(file::matrix).hasMessageContainingAll("line 3", "'>1,000'", "thousands");
    assertThat(cells(file.skipLast(1).rowNames(true).matrix().censoring().orElseThrow().lower()))
        .containsExactly("0,0=0.5");
  }

  @Test
  void limitsFollowAJoin() throws IOException {
    RegressionData data =
        InputFile.regression(
            file("id,x~r,0.1~q,0.2~p,0.3"), file("id,a~p,1.5~q,<1").censored(List.of("a")));
    Table lower = data.censoring().orElseThrow().lower();
    assertThat(lower.rowNames()).containsExactly("p", "q", "r");
    assertThat(cells(lower)).containsExactly("1,0=1.0");
  }

  @Test
  void aLongFileNamesItsValuesOrItsColumnIds() throws IOException {
    InputFile file = file("id,metal,value~p,tin,2~p,lead,<1~q,lead,3~q,tin,>9");
    for (String chosen : List.of("value", "*", "tin,lead")) {
      assertThat(cells(file.censored(List.of(chosen)).triples().censoring().orElseThrow().lower()))
          .containsExactly("0,1=1.0");
    }
    assertThatThrownBy(file.censored(List.of("lead"))::triples).hasMessageContaining("'tin'");
  }

  @Test
  void repeatsMustAgreeOnTheirLimit() throws IOException {
    String top = "id,metal,value~q,tin,4~p,tin,<1~p,tin,";
    for (String fair : List.of("<1", "2", ">5")) {
      assertThat(
              cells(
                  file(top + fair)
                      .allowRepeats()
                      .censored(List.of("*"))
                      .triples()
                      .censoring()
                      .orElseThrow()
                      .lower()))
          .containsExactly("1,0=1.0");
    }
    for (String clash : List.of("<2", "1", "0.5", ">0.5")) {
      assertThatThrownBy(file(top + clash).allowRepeats().censored(List.of("*"))::triples)
          .hasMessageContaining("row 'p', column 'tin'");
    }
  }

  @Test
  void aLimitNeedsItsNumberAndItsColumn() throws IOException {
    InputFile file = file("id,a,b~p,1.5,<2~q,<LOD,3.5");
    assertThatThrownBy(file.censored(List.of("a"))::matrix)
        .hasMessageContainingAll("line 2", "--censored b");
    assertThatThrownBy(file.censored(List.of("*"))::matrix)
        .hasMessageContainingAll("line 3", "Write the limit")
        .hasMessageNotContaining("--");
    assertThat(file.censored(List.of("*")).missing(List.of("<LOD", "<2")).matrix().censoring())
        .isEmpty();
  }

  private InputFile file(String text) throws IOException {
    return InputFile.of(
        Files.writeString(
            Files.createTempFile(folder, "", ".csv"), text.replace('~', '\n') + "\n"));
  }

  private static List<String> cells(Table table) {
    List<String> cells = new ArrayList<>();
    table.forEach((i, j, value) -> cells.add(i + "," + j + "=" + value));
    return cells;
  }
}
