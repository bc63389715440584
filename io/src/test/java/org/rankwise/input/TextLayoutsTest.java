package org.rankwise.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rankwise.input.Fixtures.show;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.dataset.MatrixData;

/** What surrounds and separates the values of a text file. */
class TextLayoutsTest {
  private static final String VALUES = "[1.5, 2.0, 3.5, 4.0, 5.5, 6.0]";
  private static final String EXPECTED = "[p, q, r] [a, b] " + VALUES;
  private static final String CLEAN = "id,a,b~p,1.5,2~q,3.5,4~r,5.5,6";
  private static final String TABS = CLEAN.replace(',', '\t');

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# plots: wet,`dry` and `odd~id,a,b~p,1.5,2~# one, two, three~q,3.5,4~r,5.5,6~#",
        "# one, two, three~id,a,b~p,1.5,2~  # indented~q,3.5,4~r,5.5,6",
        "id,a,b~p,1.5,2 # twice, by hand~q,3.5,4 #checked~r,5.5,6",
        "id a b~p 1.5 2 # twice~q 3.5 4~# all is well~r 5.5 6",
        "id,a,b~p,1.5,2~`# wet, then dry`,,~q,3.5,4~r,5.5,6",
        "# from a biom file~#OTU ID\ta\tb~p\t1.5\t2~q\t3.5\t4~r\t5.5\t6",
        "#id,a,b~# checked, twice, today~p,1.5,2~q,3.5,4~r,5.5,6",
        "#,a,b~p,1.5,2~q,3.5,4~r,5.5,6",
        "id,a,b~p,1.5,2~q,3.5,4~r,5.5,6~Source: the census, 2011",
        "id,a,b~p,1.5,2~q,3.5,4~r,5.5,6~,,~Note: rounded,,~All of them are adults,,",
        "id,a,b~p,1.5,2~q,3.5,4~r,5.5,6~~Notes~Weighed wet~Twice each~By two people~At noon",
        "id a b~p 1.5 2~q 3.5 4~r 5.5 6~Source: our survey",
        "id|a|b~p|1.5|2~q|3.5|4~r|5.5|6~(3 rows)",
        "id,a,b~p,1.5,2~q,3.5,4~r,5.5,6~-----",
        "id::a::b~p::1.5::2~q::3.5::4~r::5.5::6",
        "id||a||b~p||1.5||2~q||3.5||4~r||5.5||6",
        "id^|^a^|^b~p^|^1,5^|^2~q^|^3,5^|^4~r^|^5,5^|^6",
        "id,a,b~Who,`How hot,~today?`,How wet?~`{``ImportId``:``id``}`,x,y~p,1.5,2~q,3.5,4~r,5.5,6",
        "!Series_title\t`A `wet` year`~~!Sample_age\t`1`\t`2`~!series_matrix_table_begin~"
            + "`ID_REF`\t`a`\t`b`~`p`\t1.5\t2~`q`\t3.5\t4~`r`\t5.5\t6~!series_matrix_table_end",
        "#1.2~3\t2~Name\tDescription\ta\tb~p\tna\t1.5\t2~q\t5` end\t3.5\t4~r\t7\t5.5\t6",
        "#1.3~3\t2\t2\t2~id\tsymbol\tsize\ta\tb~dose\tna\tna\t10\t20~site\tna\tna\tx\ty~"
            + "p\tP\t9\t1.5\t2~q\tQ\t8\t3.5\t4~r\tR\t7\t5.5\t6"
      })
  void readsEachLayoutWithNoOptionAndNoWarning(String content) throws IOException {
    MatrixData data = Fixtures.text(folder, content).matrix();
    assertThat(show(data.table())).isEqualTo(EXPECTED);
    assertThat(data.warnings()).isEmpty();
  }

  @Test
  void anIdLikeAGeoLineIsARowInAnyOtherFile() throws IOException {
    assertThat(
            Fixtures.text(folder, "id,a,b~p,1.5,2~!sample_1,3.5,4~r,5.5,6")
                .matrix()
                .table()
                .rowNames())
        .containsExactly("p", "!sample_1", "r");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,n,a,b~p,`one~red, green, blue, grey`,1.5,2~q,`~# 1,2,3~`,3.5,4~r,ok,5.5,6",
        "id,a,b,n~p,1.5,2,`one\r~red, green, blue, grey`~q,3.5,4,ok~r,5.5,6,ok",
        "id\tn\ta\tb~p\t5` disk\t1.5\t2~q\t3'UTR\t3.5\t4~r\t8` disk\t5.5\t6",
        "id\tn\ta\tb~`p`\t`Big` one\t1.5\t2~`q`\tok\t3.5\t4~r\t`open\t5.5\t6",
        "id\tn\ta\tb~p\t`open\t1.5\t2~q\tok\t3.5\t4~r\tok\t5.5\t6",
        "id\tn\ta\tb~p\t`\t1.5\t2~q\tok\t3.5\t4~r\t`\t5.5\t6",
        "id\ta\tb\tn~p\t1.5\t2\t1;2;3;4;5;6~q\t3.5\t4\t7;8;9;10;11;12;13;14~r\t5.5\t6\t1;2;3;4;5",
        "id,a,b,n~p,1.5,2,1|2|3|4|5|6~q,3.5,4,1|2|3|4|5|6~r,5.5,6,1|2|3|4|5|6",
        "id,a,b,n~p,1.5,2,`1;2;3;4;5;6`~q,3.5,4,`1;2;3;4;5;6;7`~r,5.5,6,`1;2;3;4;5;6`",
        "id;a;b;n~p;1,5;2;1 2 3 4 5 6 7~q;3,5;4;1 2 3 4 5 6~r;5,5;6;1 2 3 4 5 6 7 8",
        "id,a,b,n~p,1.5,2,x::1~q,3.5,4,x::2~r,5.5,6,x::3"
      })
  void whateverAColumnOfNotesHoldsLeavesTheOthersAlone(String content) throws IOException {
    InputFile file = Fixtures.text(folder, content).ignore(List.of("n"));
    assertThat(show(file.matrix().table())).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"# s,9.5,9", "#s,9.5,9", "#`s`,9.5,9", "## s,NA,9"})
  void aRowThatIsCommentedOutIsLeftOutWithAWarning(String row) throws IOException {
    MatrixData data = Fixtures.text(folder, CLEAN.replace("~q", "~" + row + "~q")).matrix();
    assertThat(show(data.table())).isEqualTo(EXPECTED);
    assertThat(data.warnings()).singleElement().asString().contains("line 3", "--comments no");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,a,b~#p,1.5,2~# checked~#q,3.5,4~#r,5.5,6|[#p, #q, #r] [a, b]",
        "id;a;b~#p;1,5;2~#q;3,5;4~#r;5,5;6|[#p, #q, #r] [a, b]",
        "id,a,b~red,1.5,2~#00ff00,3.5,4~`#r`,5.5,6|[red, #00ff00, #r] [a, b]",
        "# a,b~1.5,2~3.5,4~5.5,6|[1, 2, 3] [# a, b]",
        "#9.5,9~1.5,2~3.5,4~5.5,6|[1, 2, 3] [1, 2]",
        "#state,1990,1991~p,1.5,2~q,3.5,4~r,5.5,6|[p, q, r] [1990, 1991]"
      })
  void tellsNamesThatStartWithAHashFromComments(String content, String names) throws IOException {
    assertThat(show(Fixtures.text(folder, content).matrix().table()))
        .isEqualTo(names + " " + VALUES);
  }

  @Test
  void aSpreadsheetsHoleAndANameWithoutValuesAreRows() throws IOException {
    assertThat(Fixtures.text(folder, "a,b~1.5,2~#N/A,3~2.5,4").matrix().table().rows())
        .isEqualTo(3);
    assertThat(Fixtures.text(folder, CLEAN + "~Isle of Man,,").matrix().table().rows())
        .isEqualTo(4);
  }

  @Test
  void aLongPreambleDoesNotHideTheTable() throws IOException {
    for (String line : List.of("# gain; 1; 2; 3~", "!Sample_age\t1\t2~")) {
      InputFile file = Fixtures.text(folder, line.repeat(1500) + TABS);
      assertThat(show(file.matrix().table())).isEqualTo(EXPECTED);
    }
  }

  @Test
  void commentsAnywhereChangeNothing() throws IOException {
    Random random = new Random(4);
    List<String> pieces = List.of("`", ",", ";", "\t", " ", "#", "7", "word", "::");
    for (int trial = 0; trial < 100; trial++) {
      StringBuilder text = new StringBuilder();
      for (String line : (trial % 2 == 0 ? CLEAN : TABS).split("~", -1)) {
        for (int comments = random.nextInt(3); comments > 0; comments--) {
          text.append("# ");
          random
              .ints(random.nextInt(6), 0, pieces.size())
              .forEach(at -> text.append(pieces.get(at)));
          text.append('~');
        }
        text.append(line).append('~');
      }
      assertThat(show(Fixtures.text(folder, text.toString()).matrix().table()))
          .as("%s", text)
          .isEqualTo(EXPECTED);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,a~`p~~p`,1~# note~q,2~r,oops~s,3|line 7, column 'a'",
        "id,a,b~p,1,2~q,3,4~r|line 4: the line has 1 field",
        "id,a,b~p,1,2~Source: mine~q,3,4~r,5,6|line 3: the line has 1 field",
        "id,a~p,1~q,2~r,`3~s,4|line 4: a quote is not closed"
      })
  void noRowIsDroppedInSilence(String content, String message) throws IOException {
    assertThatThrownBy(Fixtures.text(folder, content)::matrix).hasMessageContaining(message);
  }

  @Test
  void warnsOfWhatMayHaveBeenARow() throws IOException {
    assertThat(Fixtures.text(folder, CLEAN + "~New York").matrix().warnings().toString())
        .contains("line 5", "New York");
    assertThat(Fixtures.text(folder, CLEAN).headerRows(2).matrix().warnings().toString())
        .contains("line 2 looks like data");
    InputFile cut = Fixtures.text(folder, "#1.2~9\t1~Name\tDescription\ta~7\tx\t1.5~4\tx\t2");
    assertThat(cut.matrix().warnings().toString()).contains("announces 9 rows");
  }

  @Test
  void readsLongFilesWithTheSameRules() throws IOException {
    InputFile file = Fixtures.text(folder, "1::7::4::99~#1::8::5::99~2::7::3::98~2::8::1::97~END");
    for (InputFile form : List.of(file, file.separator("::"))) {
      assertThat(show(form.triples().table())).isEqualTo("[1, 2] [7, 8] [4.0, NaN, 3.0, 1.0]");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"<0.5", "> 10", "<LOD", "<=2", "\u22640.1", "BDL"})
  void aCensoredValueIsNotCalledMissing(String cell) throws IOException {
    for (String rows : List.of("p,1.5,2~q,%1$s,4~r,5.5,6", "p,%1$s,%1$s~q,3.5,4~r,5.5,6")) {
      InputFile file = Fixtures.text(folder, "id,a,b~" + rows.formatted(cell));
      for (Runnable reading : List.<Runnable>of(file::matrix, file::predictors)) {
        assertThatThrownBy(reading::run)
            .hasMessageContainingAll("column 'a'", "censored", "not missing at random")
            .hasMessageNotContaining("--");
      }
    }
  }
}
