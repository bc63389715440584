package org.rankwise.saved;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.output.text.Json;

/**
 * One set of draws, in one folder of the archive.
 *
 * @param rowFactors whether the draws have the left sides that grow with the table's rows
 */
record DrawFormat(Model model, String folder, boolean rowFactors) {
  /** The rank given for a matrix that is held whole, transposed, as its right side. */
  private static final int UNFACTORED = -1;

  private static final String PARAMETERS = "parameters";

  /** Row factors are written in single precision if {@code single} says so. */
  Map<String, Object> write(List<Draw> draws, boolean single, ArchiveWriter archive)
      throws IOException {
    archive.reals(
        folder + "/variances",
        draws.stream().flatMapToDouble(draw -> Arrays.stream(draw.variances())).toArray());
    for (int t = 0; t < model.terms().size(); t++) {
      int index = t;
      boolean ofRows = TermShape.hasRowFactors(model.terms().get(t));
      List<Factors> all = draws.stream().map(draw -> draw.terms().get(index)).toList();
      archive.integers(
          entry(t, "ranks"),
          all.stream()
              .mapToInt(one -> one.left() == null ? UNFACTORED : one.right().numCols)
              .toArray());
      List<DMatrixRMaj> lefts = new ArrayList<>();
      for (Factors one : all) {
        if (one.left() != null && (rowFactors || !ofRows)) {
          lefts.add(one.left());
        }
      }
      archive.matrices(entry(t, "left"), lefts, single && ofRows);
      archive.matrices(entry(t, "right"), all.stream().map(Factors::right).toList(), false);
    }
    Map<String, Object> fields = Json.object("count", draws.size(), "single_precision", single);
    if (!draws.get(0).parameters().isEmpty()) {
      fields.put(PARAMETERS, ParameterFormat.write(folder + "/" + PARAMETERS, draws, archive));
    }
    return fields;
  }

  List<Draw> read(Fields fields, ArchiveReader archive) throws IOException {
    int count = fields.count("count");
    if (count == 0) {
      throw Unusable.damaged("there are no draws");
    }
    List<List<Factors>> byTerm = new ArrayList<>();
    for (int t = 0; t < model.terms().size(); t++) {
      byTerm.add(readTerm(t, count, fields.flag("single_precision"), archive));
    }
    Table y = model.responses();
    ArchiveReader.Reals variances = archive.reals(folder + "/variances", false);
    List<List<ParameterBlock>> blocks =
        fields.has(PARAMETERS)
            ? ParameterFormat.read(
                folder + "/" + PARAMETERS, fields.objects(PARAMETERS), count, archive)
            : Collections.nCopies(count, List.of());
    requireParameters(blocks.get(0));
    List<Draw> draws = new ArrayList<>();
    for (int s = 0; s < count; s++) {
      int index = s;
      double[] own = variances.next(y.rowSets().count(), y.columns()).data;
      if (Arrays.stream(own).anyMatch(variance -> variance <= 0)) {
        throw Unusable.damaged("a noise variance is not positive");
      }
      draws.add(
          new Draw(byTerm.stream().map(term -> term.get(index)).toList(), own, blocks.get(s)));
    }
    variances.requireEnd();
    return draws;
  }

  private void requireParameters(List<ParameterBlock> blocks) {
    try {
      IntStream.range(0, model.responses().columns())
          .forEach(j -> ParameterBlock.bind(model.likelihood().ofColumn(j), blocks, j));
    } catch (BadInputException | IndexOutOfBoundsException absent) {
      throw Unusable.damaged("it lacks a parameter that its likelihood declares");
    }
  }

  private List<Factors> readTerm(int index, int count, boolean single, ArchiveReader archive)
      throws IOException {
    Term term = model.terms().get(index);
    Table y = model.responses();
    boolean ofRows = TermShape.hasRowFactors(term);
    int height = ofRows ? (rowFactors ? y.rows() : 0) : TermShape.rowNames(term, y).size();
    int[] ranks = archive.integers(entry(index, "ranks"), count);
    ArchiveReader.Reals left = archive.reals(entry(index, "left"), single && ofRows);
    ArchiveReader.Reals right = archive.reals(entry(index, "right"), false);
    List<Factors> all = new ArrayList<>();
    for (int rank : ranks) {
      if (rank < (ofRows ? 0 : UNFACTORED)) {
        throw Unusable.damaged("a rank is negative");
      }
      all.add(
          rank == UNFACTORED
              ? new Factors(null, right.next(y.columns(), height))
              : new Factors(left.next(height, rank), right.next(y.columns(), rank)));
    }
    left.requireEnd();
    right.requireEnd();
    return all;
  }

  private String entry(int term, String part) {
    return folder + "/" + term + "/" + part;
  }
}
