package org.rankwise.similarity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.check.Advice;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.numerics.definite.Symmetric;
import org.rankwise.similarity.Correction.Method;

/** Runs one method of similarity correction on one input. */
final class CorrectionRun {
  private final RawSimilarities raw;
  private final CorrectionOptions settings;
  private final int items;
  private final List<String> warnings;

  CorrectionRun(RawSimilarities raw, CorrectionOptions settings) {
    this.raw = raw;
    this.settings = settings;
    items = raw.names().size();
    warnings = new ArrayList<>(raw.warnings());
  }

  Similarities by(Method asked) {
    Method method = asked == Method.AUTO ? suited() : asked;
    if (method == Method.MODEL) {
      return modelled();
    }
    CorrectedMatrix repair =
        switch (method) {
          case OFFMC -> NearestValid.to(raw.complete(), raw.measure(), settings.forSweeps());
          case ONMC_S -> arriving(OnlineOrder::oneByOne);
          case ONMC_B -> arriving(all -> all.inGroups(items, items));
          case ONMC_L -> arriving(all -> all.inGroups(settings.storedGroup, settings.newGroup));
          case SMCNN -> factorised(FactorPenalty.NUCLEAR);
          case SMCNMF -> factorised(FactorPenalty.NUCLEAR_MINUS_FROBENIUS);
          case SMC_F -> factorised(FactorPenalty.SQUARED_FROBENIUS);
          default -> new CorrectedMatrix(raw.complete(), true, Map.of());
        };
    if (settings.finalPass) {
      CorrectedMatrix last = NearestValid.to(repair.matrix(), raw.measure(), settings.forSweeps());
      Map<String, Number> details = new HashMap<>(repair.details());
      details.putAll(last.details());
      repair = new CorrectedMatrix(last.matrix(), repair.converged() && last.converged(), details);
    }
    if (!repair.converged()) {
      warnings.add(
          "The correction stopped before it met its tolerance, so a nearer matrix exists. Allow more iterations.");
    }
    return new Similarities(method, raw, repair, null, warnings);
  }

  private Method suited() {
    Table vectors = raw.vectors();
    if (vectors == null) {
      return raw.hasHoles() ? Method.SMCNN : Method.OFFMC;
    }
    if (completeItems(vectors).length == items) {
      return Method.PAIRWISE;
    }
    return raw.measure() == Measure.JACCARD ? Method.OFFMC : Method.MODEL;
  }

  private Similarities modelled() {
    Table vectors = raw.vectors();
    if (vectors == null || raw.measure() == Measure.JACCARD) {
      throw new BadInputException(
          vectors == null
              ? "The model completes vectors, and a matrix has none. Give the vectors, or choose offmc."
              : "The model has additive noise, which Jaccard similarities cannot take. Choose offmc.");
    }
    CompletedVectors.Result result =
        new CompletedVectors(vectors, raw.measure(), settings).summarise(raw.matrix());
    warnings.addAll(result.spread().posterior().warnings());
    if ((1 - settings.level) * (CompletedVectors.COMPLETIONS + 1) < 2) {
      warnings.add(
          "The intervals span all %d completions, and so hold less than the level %s. Choose 0.99 or less."
              .formatted(CompletedVectors.COMPLETIONS, settings.level));
    }
    return new Similarities(Method.MODEL, raw, result.repair(), result.spread(), warnings);
  }

  /** Puts the stored items first, corrects, and restores the order. */
  private CorrectedMatrix arriving(Function<OnlineOrder, CorrectedMatrix> correction) {
    int[] stored = storedItems();
    int[] order =
        IntStream.concat(Arrays.stream(stored), IntStream.range(0, items)).distinct().toArray();
    int[] back = new int[items];
    IntStream.range(0, items).forEach(place -> back[order[place]] = place);
    CorrectedMatrix repair =
        correction.apply(
            new OnlineOrder(
                Symmetric.reordered(raw.complete(), order),
                stored.length,
                raw.measure(),
                settings.forSweeps()));
    return new CorrectedMatrix(
        Symmetric.reordered(repair.matrix(), back), repair.converged(), repair.details());
  }

  private int[] storedItems() {
    if (settings.stored.isPresent()) {
      return IntStream.range(0, atMostItems("number of stored items", settings.stored.getAsInt()))
          .toArray();
    }
    Table vectors = raw.vectors();
    int[] complete = vectors == null ? new int[0] : completeItems(vectors);
    if (complete.length == 0) {
      throw new BadInputException(
          "No complete vectors show which items are stored. "
              + Advice.COUNT_STORED
              + ", or choose offmc.");
    }
    return complete;
  }

  private CorrectedMatrix factorised(FactorPenalty penalty) {
    atMostItems("rank", settings.rank.orElse(items));
    Factorisation factorisation = new Factorisation(penalty, settings);
    if (settings.weights == null && !raw.hasHoles()) {
      return factorisation.closedForm(raw.matrix());
    }
    DMatrixRMaj weights = Measure.mask(raw.matrix());
    if (settings.weights != null) {
      CommonOps_DDRM.elementMult(weights, checked(settings.weights));
    }
    DMatrixRMaj given = raw.matrix().copy();
    Arrays.setAll(given.data, k -> weights.data[k] > 0 || k % (items + 1) == 0 ? given.data[k] : 0);
    return factorisation.weighted(given, weights);
  }

  private DMatrixRMaj checked(Table weights) {
    if (weights.rows() != items || weights.columns() != items) {
      throw new BadInputException(
          "The weights are %d x %d, but there are %d items. Give one for each pair."
              .formatted(weights.rows(), weights.columns(), items));
    }
    weights.forEach(
        (i, j, value) -> {
          if (value < 0) {
            throw new BadInputException(
                "The weight in row '%s', column '%s' is %s. Give weights from 0 up."
                    .formatted(weights.rowNames().get(i), weights.columnNames().get(j), value));
          }
        });
    DMatrixRMaj matrix =
        Symmetric.reordered(
            RawSimilarities.symmetric(weights),
            RawSimilarities.positions(raw.names(), weights.rowNames()));
    double largest =
        Arrays.stream(matrix.data)
            .filter(weight -> weight > 0)
            .max()
            .orElseThrow(() -> new BadInputException("No weight is above zero."));
    Arrays.setAll(matrix.data, k -> matrix.data[k] > 0 ? matrix.data[k] / largest : 0);
    return matrix;
  }

  private int atMostItems(String what, int count) {
    if (count > items) {
      throw new BadInputException(
          "The %s is %d, but there are only %d items. Lower it.".formatted(what, count, items));
    }
    return count;
  }

  private static int[] completeItems(Table vectors) {
    boolean[] whole = CompletedVectors.wholeRows(vectors.toMatrix());
    return IntStream.range(0, whole.length).filter(i -> whole[i]).toArray();
  }
}
