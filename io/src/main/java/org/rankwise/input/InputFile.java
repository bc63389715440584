package org.rankwise.input;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;

/** A file of data. */
public final class InputFile {
  private final Path path;

  private InputFile(Path path) {
    this.path = path;
  }

  /** Names a file, which is not opened yet. */
  public static InputFile of(Path path) {
    return new InputFile(path);
  }

  /** Reads a CSV matrix with a header and row names. NA or nothing marks a hole. */
  public MatrixData matrix() {
    List<CsvRecord> lines;
    try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(path)) {
      lines = reader.stream().toList();
    } catch (IOException | RuntimeException failure) {
      throw new BadInputException(path + " cannot be read as CSV: " + failure, failure);
    }
    if (lines.size() < 2) {
      throw new BadInputException(path + " has no data.");
    }
    List<String> header = lines.get(0).getFields();
    TableBuilder builder =
        Table.builder(
            lines.stream().skip(1).map(line -> line.getField(0)).toList(),
            header.subList(1, header.size()));
    for (int i = 1; i < lines.size(); i++) {
      for (int j = 1; j < header.size(); j++) {
        builder.add(i - 1, j - 1, number(lines.get(i), j, header.get(j)));
      }
    }
    Table table = builder.build();
    String note = path + ": " + table.rows() + " rows x " + table.columns() + " columns.";
    return new MatrixData(table, new Margins(true, true, header.get(0)), List.of(note));
  }

  private double number(CsvRecord line, int field, String column) {
    String text = line.getField(field);
    try {
      return text.isEmpty() || text.equals("NA") ? Double.NaN : Double.parseDouble(text);
    } catch (NumberFormatException failure) {
      throw new BadInputException(
          "%s, line %d, column '%s': '%s' is not a number."
              .formatted(path, line.getStartingLineNumber(), column, text),
          failure);
    }
  }
}
