package org.rankwise.mcmc;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.rankwise.core.family.Family;
import org.rankwise.core.problem.Groups;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Table;
import org.rankwise.model.Backend;
import org.rankwise.model.Model;
import org.rankwise.model.Term;

/** A digest of all that decides a run's draws, so that a checkpoint resumes only its own run. */
final class Fingerprint {
  /** Raised whenever the saved state or the sequence of draws changes. */
  private static final int LAYOUT = 2;

  private Fingerprint() {}

  static byte[] of(Model model, Settings settings) {
    MessageDigest digest;
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException("Every Java platform has SHA-256.", impossible);
    }
    List<Object> facts =
        new ArrayList<>(
            List.of(
                LAYOUT,
                Backend.inUse(),
                model.scaling(),
                settings.algorithm,
                settings.chains,
                settings.warmup,
                settings.draws,
                settings.maxDraws,
                settings.seed,
                settings.tuning(),
                settings.sink == null,
                settings.start == null));
    Table y = model.responses();
    for (Term term : model.terms()) {
      facts.addAll(
          List.of(term.rowSets(), term.columnSets(), Arrays.toString(TermShape.freeSize(term, y))));
      Groups.of(term.rowDesign(), y.rowNames())
          .ifPresent(groups -> facts.add(Arrays.toString(groups.levels())));
    }
    // A user's own prior may print its address, which differs from one process to the next.
    facts.add(model.toString().replaceAll("\\$\\$Lambda\\S*|@\\p{XDigit}+", ""));
    digest.update(facts.toString().getBytes(StandardCharsets.UTF_8));
    ByteBuffer cell = ByteBuffer.allocate(2 * Integer.BYTES + Double.BYTES);
    List<Table> limits =
        model.likelihood() instanceof Family.Limited own
            ? List.of(own.lower(), own.upper())
            : List.of();
    Stream.of(
            Stream.of(y),
            model.weights().stream(),
            model.offset().stream(),
            limits.stream(),
            model.terms().stream().flatMap(term -> term.predictors().stream()),
            model.terms().stream()
                .flatMap(term -> TermShape.columnMatrix(term, y).map(Table::of).stream()))
        .flatMap(tables -> tables)
        .forEach(
            table -> {
              digest.update(
                  (table.rows() + "x" + table.columns()).getBytes(StandardCharsets.UTF_8));
              table.forEach(
                  (i, j, value) ->
                      digest.update(cell.clear().putInt(i).putInt(j).putDouble(value).array()));
            });
    return digest.digest();
  }
}
