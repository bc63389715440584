package org.rankwise.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rankwise.input.Fixtures.show;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.input.tables.DataFile;

class WorkbookTest {
  @TempDir Path folder;

  @Test
  void findsATableBelowATitleAndBesideASheetOfNotes() throws IOException {
    InputFile file =
        workbook(
            book -> {
              book.newWorksheet("Notes").value(0, 0, "Collected in spring");
              table(book.newWorksheet("Data"), 0.1).value(0, 0, "Results");
            });
    assertThat(show(file.matrix().table())).isEqualTo("[7, 12] [a, b] [0.1, NaN, 1.0E-30, 4.0]");
  }

  @Test
  void asksWhichOfTwoTablesIsMeant() throws IOException {
    InputFile file =
        workbook(
            book -> {
              table(book.newWorksheet("First"), 1);
              table(book.newWorksheet("Second"), 2);
            });
    assertThatThrownBy(file::matrix).hasMessageContainingAll("'First', 'Second'", "--sheet");
    assertThat(file.sheet("Second").matrix().table().get(0, 0)).isEqualTo(2);
  }

  @Test
  void aFormulaWithoutAValueIsNoHole() throws IOException {
    InputFile file = workbook(book -> table(book.newWorksheet("Data"), 1).formula(3, 3, "1+1"));
    assertThatThrownBy(file::matrix)
        .hasMessageContainingAll("line 4, column 'b'", "=1+1", "recalculate");
  }

  @Test
  void dateCellsAreTimes() throws IOException {
    InputFile file =
        workbook(
            book -> {
              Worksheet sheet = book.newWorksheet("Panel");
              sheet.value(0, 0, "day");
              sheet.value(0, 1, "sales");
              for (int row = 1; row <= 2; row++) {
                sheet.value(row, 0, LocalDate.of(2020, 2, 4 - row));
                sheet.style(row, 0).format("dd/mm/yyyy").set();
                sheet.value(row, 1, row);
              }
            });
    assertThat(
            DataFile.of(Path.of(file.toString()))
                .columns(List.of("day"))
                .times("day")
                .labels()
                .names())
        .containsExactly("2020-02-02", "2020-02-03");
  }

  /** Puts a table with its corner at B3. */
  private static Worksheet table(Worksheet sheet, double first) {
    sheet.value(2, 1, "id");
    sheet.value(2, 2, "a");
    sheet.value(2, 3, "b");
    sheet.value(3, 1, 7.0);
    sheet.value(3, 2, first);
    sheet.style(3, 2).format("[Red]0.0 \"days\"").set();
    sheet.value(5, 1, 12);
    sheet.value(5, 2, 1e-30);
    sheet.value(5, 3, "4");
    return sheet;
  }

  private InputFile workbook(Consumer<Workbook> content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      content.accept(book);
    }
    return Fixtures.bytes(folder, bytes.toByteArray());
  }
}
