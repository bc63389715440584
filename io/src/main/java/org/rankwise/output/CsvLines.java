package org.rankwise.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rankwise.fit.Summary;
import org.rankwise.output.text.FormulaEscape;
import org.rankwise.output.text.NumberText;

/** Writes lines of names followed by numbers, in the one CSV dialect of all our tables. */
public final class CsvLines {
  private final CsvWriter csv;

  /** Writes to {@code out}, which the caller closes. */
  public CsvLines(Writer out) {
    csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).bufferSize(0).build(out);
  }

  /** Writes one line. Names cannot run as formulas, and NaN becomes NA. */
  public void write(List<String> names, double... numbers) {
    write(names, numbers, List.of());
  }

  /** Writes one line that ends in an estimate, its sd and its interval. */
  public void write(List<String> names, Summary summary) {
    write(names, summary.estimate(), summary.sd(), summary.lower(), summary.upper());
  }

  /** Writes one line that ends in words of our own. */
  public void write(List<String> names, double[] numbers, List<String> flags) {
    List<String> fields = new ArrayList<>(names.size() + numbers.length + flags.size());
    names.forEach(name -> fields.add(FormulaEscape.apply(name)));
    Arrays.stream(numbers).forEach(number -> fields.add(NumberText.cell(number)));
    fields.addAll(flags);
    csv.writeRecord(fields);
  }
}
