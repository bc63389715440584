package org.rankwise.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rankwise.input.Fixtures.show;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.data.Table;
import org.rankwise.dataset.ClusterData;
import org.rankwise.dataset.MatrixData;
import org.rankwise.dataset.PanelData;
import org.rankwise.input.tables.CellList;
import org.rankwise.input.tables.DataFile;

class LongFilesTest {
  private static final int MANY = 40_000;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "user,item,rating~ann,7,4.5~bo,007,0~ann,007,NA",
        "ann\t7\t4.5~bo\t007\t0~ann\t007\t",
        "0,1,2~ann,7,4.5~bo,007,0~ann,007,",
        "``,`u`,`i`,`r`~`1`,`ann`,7,4.5~`2`,`bo`,007,0~`3`,`ann`,007,NA",
        "u i r~1 ann 7 4.5~2 bo 007 0~3 ann 007 NA",
        "Ratings~Exported by;Ann~~u;i;r;time~ann;7;4,5;99~bo;007;0;98~ann;007;NA;97"
      })
  void readsEachFormAsTheCleanFile(String content) throws IOException {
    assertThat(show(Fixtures.text(folder, content).triples().table()))
        .isEqualTo("[ann, bo] [7, 007] [4.5, NaN, NaN, 0.0]");
  }

  @Test
  void repeatsAndZerosMustBeDeclared() throws IOException {
    InputFile file = Fixtures.text(folder, "u,i,r~a,p,1~b,q,2~b,p,NA~a,p,4");
    assertThatThrownBy(file::triples)
        .hasMessageContainingAll("line 5", "row 'a', column 'p'", "line 2", "--repeats");
    assertThat(show(file.allowRepeats().unlistedAreZero(true).triples().table()))
        .isEqualTo("[a, b] [p, q] [2.5, 0.0, NaN, 2.0]");
  }

  @Test
  void columnsInAnotherOrderMustBeNamed() throws IOException {
    InputFile file = Fixtures.text(folder, "rating,user,item~4,1,1~5,2,1");
    assertThatThrownBy(file::triples).hasMessageContaining("--columns");
    assertThat(show(file.triples("user", "3", "Rating").table()))
        .isEqualTo("[1, 2] [1] [4.0, 5.0]");
  }

  @Test
  void unnamedLineNumbersAreNotTakenForRowIds() throws IOException {
    InputFile file = Fixtures.text(folder, "0,a,1,5~1,a,2,4~2,b,1,3~3,b,2,2~4,c,1,1");
    assertThatThrownBy(file::triples).hasMessageContaining("--columns");
    assertThat(file.ignore(List.of("1")).triples().table().rowNames())
        .containsExactly("a", "b", "c");
  }

  @Test
  void aStrayWordOnTheFirstLineDoesNotMakeItAHeader() throws IOException {
    assertThatThrownBy(Fixtures.text(folder, "a,p,high~a,q,2~b,p,3")::triples)
        .hasMessageContainingAll("line 1", "'high'");
  }

  @Test
  void idsAreOpaqueButAccentsMatchAndLookAlikesAreFlagged() throws IOException {
    MatrixData data =
        Fixtures.text(
                folder, "u,i,r~Zoe\u0308,99999999999999999999,1~Zoë,99999999999999999998,2~ZOË,1,3")
            .triples();
    assertThat(data.table().rowNames()).containsExactly("Zoe\u0308", "ZOË");
    assertThat(data.table().columns()).isEqualTo(3);
    assertThat(data.warnings()).singleElement().asString().contains("'ZOË'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"row,column~ann,p~new,q", "ann,p~new,q", "who,what,rating~ann,p,1~new,q,2"})
  void readsCellsWithOrWithoutAHeader(String content) throws IOException {
    CellList cells = internal(content).cells(List.of("ann"), List.of("p", "q"));
    assertThat(cells.rows()).containsExactly("ann", "new");
    assertThat(cells.columns()).containsExactly("p", "q");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "10|9.0|10.0|9|10",
        "2020-02-01|2020/1/13|2020-02-01 00:00:00|2020-01-13|2020-02-01",
        "01/02/2020|13/01/2020|1/2/20|2020-01-13|2020-02-01",
        "02/01/2020|01/13/2020|Feb 1, 2020|2020-01-13|2020-02-01",
        "01.02.2020|02.01.2020|01-Feb-20|2020-01-02|2020-02-01",
        "2020m2|13jan2020|2020-M02|2020-01-13|2020-02-01",
        "2020Q2|2020-01|April 2020|2020-01-01|2020-04-01",
        "2020-01-01T14:00+01:00|2020-01-01 9:30|2020-01-01 1:00 PM|2020-01-01T09:30|2020-01-01T13:00"
      })
  void timesAreOrderedHoweverTheyAreSpelled(
      String late, String early, String lateAgain, String first, String second) throws IOException {
    PanelData panel =
        Fixtures.text(
                folder,
                "unit\twhen\ty\ttreated~a\t%s\t5\tTRUE~a\t%s\t6\tFALSE~b\t%s\t7\tFALSE"
                    .formatted(late, early, lateAgain))
            .panel("unit", "when", "y", "treated", List.of());
    assertThat(Fixtures.show(panel.outcomes()))
        .isEqualTo("[a, b] [%s, %s] [6.0, 5.0, NaN, 7.0]".formatted(first, second));
    assertThat(Fixtures.show(panel.treated())).endsWith("[0.0, 1.0, NaN, 0.0]");
    assertThat(panel.warnings()).isEmpty();
  }

  @Test
  void theOrderOfDayAndMonthIsNeverGuessed() throws IOException {
    DataFile file = internal("when,y~01/02/1970,1~01/03/1970,2");
    assertThatThrownBy(() -> file.columns(List.of("when")).times("when"))
        .hasMessageContainingAll("line 2", "--date-order");
    assertThat(
            file.with(options -> options.dayFirst = true)
                .columns(List.of("when"))
                .times("when")
                .positions())
        .containsExactly(31, 59);
    assertThatThrownBy(() -> file.columns(List.of("year")))
        .hasMessageContainingAll("'year'", "'when', 'y'");
  }

  @Test
  void monthsPackedIntoNumbersAreWarnedOf() throws IOException {
    InputFile file = Fixtures.text(folder, "u,t,y,d~a,201912,1,0~a,202001,2,1");
    assertThat(file.panel("u", "t", "y", "d", List.of()).warnings())
        .singleElement()
        .asString()
        .contains("'201912'", "2020-01");
  }

  @Test
  void aConfoundersCategoriesBecomeIndicatorsAndItsHolesStay() throws IOException {
    ClusterData data =
        Fixtures.text(folder, "town,y,d,band~p,1.5,1,3~q,2.5,0,NA~p,3.5,0,1~q,4.5,1,2")
            .categorical(List.of("band"))
            .clusters("town", "d", "y", List.of("band"));
    assertThat(data.clusters()).containsExactly("p", "q", "p", "q");
    assertThat(data.units().columnNames()).containsExactly("d", "y", "band=2", "band=3");
    assertThat(Fixtures.show(data.units())).contains("[1.0, 1.5, 0.0, 1.0, 0.0, 2.5, NaN, NaN, ");
  }

  @Test
  void whatALongFileHasNoUseForIsRefused() throws IOException {
    InputFile file = Fixtures.text(folder, "u,t,y,d~a,1,1,0~a,2,2,1");
    Map<String, InputFile> idle =
        Map.of(
            "--row-names",
            file.rowNames(false),
            "--ignore",
            file.ignore(List.of("y")),
            "--date-order",
            file.dayFirst(true),
            "--repeats",
            file.allowRepeats());
    idle.forEach(
        (option, declared) ->
            assertThatThrownBy(() -> declared.panel("u", "t", "y", "d", List.of()))
                .hasMessageContaining(option + " does not apply"));
    assertThatThrownBy(() -> file.rowNames("u").triples()).hasMessageContaining("--row-names");
    assertThatThrownBy(() -> file.panel("u", "t", "y", "Y", List.of()))
        .hasMessageContaining("two roles");
  }

  @Test
  void manyBatchesOfShortAndLongIdsKeepEveryCell() throws IOException {
    Table table = Fixtures.text(folder, manyLines(Map.of())).triples().table();
    assertThat(table.observations()).isEqualTo(MANY);
    table.forEach(
        (i, j, value) ->
            assertThat(table.rowNames().get(i) + "," + table.columnNames().get(j))
                .isEqualTo(ids((int) value)));
  }

  @ParameterizedTest
  @ValueSource(ints = {20_001, 39_000})
  void theFirstFaultIsTheOneReported(int later) throws IOException {
    InputFile file =
        Fixtures.text(
            folder, manyLines(Map.of(20_000, "a,b,high", later, "a,b,1,2,3", 30_000, "a,b,low")));
    assertThatThrownBy(file::triples).hasMessageContainingAll("line 20002", "'high'");
  }

  private static String manyLines(Map<Integer, String> faults) {
    return IntStream.range(0, MANY)
        .mapToObj(n -> faults.getOrDefault(n, ids(n) + "," + n))
        .collect(Collectors.joining("~", "user,item,rating~", ""));
  }

  private static String ids(int line) {
    int user = line % 4001;
    return (user % 3 == 0 ? "a rather long id " : "u")
        + user
        + ","
        + (line % 2 == 0 ? "é" : "i")
        + line % 97;
  }

  private DataFile internal(String content) throws IOException {
    return DataFile.of(Path.of(Fixtures.text(folder, content).toString()));
  }
}
