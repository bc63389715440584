package org.rankwise.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rankwise.input.Archives.link;
import static org.rankwise.input.Archives.links;
import static org.rankwise.input.Archives.row;
import static org.rankwise.input.Archives.workbook;
import static org.rankwise.input.Fixtures.show;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.dataset.MatrixData;

class WorkbookFormsTest {
  private static final String HEADER = row("id", "a", "b");
  private static final String NUMBERS = row(0.5, 1.5) + row(2.5, 3.5);

  @TempDir Path folder;

  @Test
  void rowsAndCellsWithoutReferencesFollowTheOnesBefore() throws IOException {
    assertThat(show(file(workbook(NUMBERS)).matrix().table()))
        .isEqualTo("[1, 2] [1, 2] [0.5, 1.5, 2.5, 3.5]");
    String mixed =
        HEADER
            + "<row r='4'><c t='str'><v>p</v></c><c r='C4'><v>2</v></c><c r='XFD4'/></row>"
            + row("q", "<c r='C7'><v>4</v></c>", "<c r='B7'><v>3</v></c>")
            + row("r", "<c/>", "oops");
    InputFile file = file(workbook(mixed));
    assertThatThrownBy(file::matrix).hasMessageContaining("line 8, column 'b'");
    assertThat(show(file.missing(List.of("oops")).matrix().table()))
        .isEqualTo("[p, q, r] [a, b] [NaN, 2.0, 3.0, 4.0, NaN, NaN]");
  }

  @Test
  void readsEveryTypeOfCell() throws IOException {
    String rich = "<r><rPr><b/></rPr><t>we</t></r><r><t>st</t></r><rPh><t>guide</t></rPh>";
    Map<String, String> parts =
        workbook(
            HEADER
                + row("<c t='s'><v>1</v></c>", "<c t='b'><v>1</v></c>", "<c t='e'><v>#N/A</v></c>")
                + row(
                    "<c t='inlineStr'><is>" + rich + "</is></c>",
                    "<c t='b'><v>false</v></c>",
                    "<c t='str'><f>T(1)</f><v/></c>")
                + row(
                    "<c t='d'><v>2021-03-04T00:00:00.000Z</v></c>",
                    "<c t='b'><v>0</v></c>",
                    "<c><f>1+1</f><v>2</v></c>")
                + row(
                    "<c t='str'><v>a_x0026_<![CDATA[b]]></v></c>",
                    "<c t='s'><v>0</v></c>",
                    "<c t='d'><v>06:00:00</v></c>"));
    parts.put("xl/sharedStrings.xml", "<sst><si/><si><r><t>x</t></r>" + rich + "</si></sst>");
    assertThat(show(file(parts).matrix().table()))
        .isEqualTo(
            "[xwest, west, 2021-03-04, a&b] [a, b] [1.0, NaN, 0.0, NaN, 0.0, 2.0, NaN, 0.25]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/book/My%20Sheet.xml", "../book/./my sheet.xml", "\\book\\My Sheet.xml"})
  void followsLinksInAStrictWorkbookWithPrefixes(String target) throws IOException {
    String strict = "http://purl.oclc.org/ooxml/";
    String type =
        "<Relationship Id='%s' Type='" + strict + "officeDocument/relationships/%s' Target='%s'/>";
    String spaces = " xmlns:x='" + strict + "spreadsheetml/main' xmlns:q='" + strict + "r'>";
    Map<String, String> parts =
        Map.of(
            "_rels/.rels",
            links(type.formatted("a", "officeDocument", "/book/main.xml")),
            "book/_rels/main.xml.rels",
            links(type.formatted("s", "worksheet", target) + link("c", "chartsheet", "c.xml")),
            "book/main.xml",
            "<x:workbook"
                + spaces
                + "<x:sheets><x:sheet name='Chart' q:id='c'/><x:sheet name='Data' q:id='s'/></x:sheets></x:workbook>",
            "book/My Sheet.xml",
            "<x:worksheet"
                + spaces
                + ("<sheetData>" + NUMBERS + "</sheetData></worksheet>")
                    .replaceAll("<(/?)", "<$1x:"));
    assertThat(show(file(parts).matrix().table())).endsWith("[0.5, 1.5, 2.5, 3.5]");
  }

  @ParameterizedTest
  @ValueSource(ints = {14, 17, 22, 27, 31, 34, 36, 50, 55, 57, 58, 71, 74, 77, 81})
  void builtInDateFormatsShowDates(int id) throws IOException {
    assertThat(shown("", id, "", 44259)).isEqualTo("2021-03-04");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 11, 20, 32, 33, 37, 46, 49, 59, 70, 75, 79})
  void otherBuiltInFormatsShowNumbers(int id) throws IOException {
    assertThat(shown("", id, "", 44259)).isEqualTo("44259");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[$-411]ggge\"\u5e74\"m\"\u6708\"|2021-03-04",
        "[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy|2021-03-04",
        "[$-107041E]d/mm/bbbb;@|2021-03-04",
        "\u0e27/\u0e14/\u0e1b\u0e1b|2021-03-04",
        "m\"\u6708\"|2021-03-04",
        "YYYY-MM-DD hh:mm:ss.000 AM/PM|2021-03-04",
        "General\" days\"|44259",
        "[Red][$-409]0.00E+00|44259",
        "#,##0\\ \\d;[$USD] 0|44259",
        "[h]:mm|44259",
        "[mm]|44259",
        "h:mm AM/PM|44259",
        "mm:ss.0|44259"
      })
  void customFormatsAreJudgedWithoutTheirLiterals(String code, String shown) throws IOException {
    assertThat(shown("", 164, code, 44259)).isEqualTo(shown);
  }

  @Test
  void bothCalendarsAreCountedRightly() throws IOException {
    assertThat(shown("<workbookPr date1904='true'/>", 14, "", 42797.75))
        .isEqualTo("2021-03-04T18:00");
    assertThat(shown("", 14, "", 59)).isEqualTo("1900-02-28");
    assertThat(shown("", 14, "", 61)).isEqualTo("1900-03-01");
    assertThat(shown("", 55, "", 0.5)).isEqualTo("0.5");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"<c><f>B2*2</f></c>", "<c><f>B2*2</f><v/></c>", "<c t='str'><f>B2*2</f></c>"})
  void aFormulaWithoutAValueIsRefusedWhereItIsNeeded(String cell) throws IOException {
    InputFile file = file(workbook(HEADER + row("p", 1, 2) + row("q", 3, cell)));
    assertThatThrownBy(file::matrix)
        .hasMessageContaining("line 3, column 'b': '=B2*2' is a formula with no stored value");
    assertThat(file.ignore(List.of("b")).matrix().table().observations()).isEqualTo(2);
  }

  @Test
  void warnsOfFormulasThatAllStoreZero() throws IOException {
    Map<String, String> parts =
        workbook(HEADER + row("p", 1, 2) + row("q", 3, "<c><f>B2*2</f><v>0</v></c>"));
    assertThat(file(parts).matrix().warnings()).isEmpty();
    parts.put("xl/workbook.xml", Archives.main("<calcPr fullCalcOnLoad='1'/>"));
    assertThat(file(parts).matrix().warnings())
        .singleElement()
        .asString()
        .contains("never calculated");
  }

  @Test
  void anAbsentRowAmongUnnamedRowsIsNotLostInSilence() throws IOException {
    MatrixData absent = file(workbook(NUMBERS + "<row/>" + NUMBERS)).matrix();
    assertThat(absent.warnings()).singleElement().asString().contains("row 3", "write NA");
    for (String kept : List.of(row("NA"), row("<c/>", "<c/>"))) {
      MatrixData read = file(workbook(NUMBERS + kept + NUMBERS)).matrix();
      assertThat(read.table().rows()).isEqualTo(5);
      assertThat(read.warnings()).isEmpty();
    }
  }

  @Test
  void aGzippedWorkbookIsRead() throws IOException {
    InputFile file = Fixtures.bytes(folder, Archives.gzip(Archives.zip(workbook(NUMBERS))));
    assertThat(file.matrix().table().rows()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<row r='2'/>|row 2 of 'Data' comes after row 2",
        "<row><c r='A3'><v>1</v></c><c r='A3'><v>2</v></c></row>|cell A3 of 'Data' is given twice",
        "<row><c t='s'><v>0</v></c></row>|cell A3 of 'Data' refers to a shared string",
        "<row><c></row>|sheet1.xml is not well-formed"
      })
  void damageIsRefusedWithItsPlace(String rows, String message) throws IOException {
    assertThatThrownBy(file(workbook(NUMBERS + rows))::matrix)
        .hasMessageContainingAll("damaged workbook", message);
  }

  /** Returns the row name that a number gives in a format. */
  private String shown(String settings, int id, String code, double value) throws IOException {
    Map<String, String> parts =
        workbook(HEADER + row("<c s='1'><v>" + value + "</v></c>", 1, 2) + row("q", 3, 4));
    parts.put("xl/workbook.xml", Archives.main(settings));
    parts.put(
        "xl/styles.xml",
        """
        <styleSheet><numFmts><numFmt numFmtId='164' formatCode='%s'/></numFmts>
        <cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf/><xf numFmtId='%d'/></cellXfs>
        <dxfs><dxf><numFmt numFmtId='164' formatCode='0'/></dxf></dxfs></styleSheet>
        """
            .formatted(code, id));
    return file(parts).rowNames(true).matrix().table().rowNames().get(0);
  }

  private InputFile file(Map<String, String> parts) throws IOException {
    return Fixtures.bytes(folder, Archives.zip(parts));
  }
}
