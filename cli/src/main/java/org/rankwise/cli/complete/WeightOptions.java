package org.rankwise.cli.complete;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.fitting.FitJob;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.Heading;
import org.rankwise.cli.options.TerminalProgress;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.input.tables.Margins;
import org.rankwise.missingness.CellWeights;
import org.rankwise.missingness.OneBitCompletion;
import org.rankwise.missingness.Propensities;
import org.rankwise.model.Model;
import org.rankwise.output.memory.Heap;
import picocli.CommandLine.Option;

/** The options that weight the cells. */
@Heading("Weights")
final class WeightOptions {
  private static final String ESTIMATE = "estimate";
  private static final String PROPENSITIES = "propensities.csv";
  private static final String AVERAGES = "averages.csv";
  private static final Margins LABELLED = new Margins(true, true, "id");
  private static final double BYTES_PER_MASK_CELL = 110;

  /** The values of --propensity-model. */
  private enum Estimator {
    ONE_BIT,
    ONE_BIT_PLAIN,
    ONE_BIT_MODIFIED,
    LOGISTIC,
    NAIVE_BAYES
  }

  @Option(
      names = "--weights",
      paramLabel = "FILE|estimate",
      description =
          "A weight for each observed cell, or the inverse of its estimated chance of being observed.")
  @Nullable String source;

  @Option(
      names = "--exact-weights",
      description =
          "A weight of 2 counts a cell twice. By default only the weights' ratios matter.")
  boolean exact;

  @Option(
      names = "--propensities",
      paramLabel = "FILE",
      description =
          "Each observed cell's known chance of being observed, to weight by its inverse.")
  @Nullable Path known;

  @Option(
      names = "--propensity-model",
      paramLabel = "NAME",
      description =
          "For --weights estimate: one-bit (default), one-bit-plain, one-bit-modified, logistic or naive-bayes.")
  @Nullable String estimator;

  @Option(
      names = "--radius",
      paramLabel = "TAU",
      description = "The nuclear radius of one-bit. Default: tuned.")
  @Nullable Double radius;

  @Option(
      names = "--logit-bound",
      paramLabel = "GAMMA",
      description = "The bound on the logits of one-bit. Default: 3.")
  @Nullable Double bound;

  @Option(
      names = "--row-features",
      paramLabel = "FILE",
      description = "A line for each row; implies logistic.")
  @Nullable Path rowFeatures;

  @Option(
      names = "--column-features",
      paramLabel = "FILE",
      description = "A line for each column; implies logistic.")
  @Nullable Path columnFeatures;

  @Option(
      names = "--uniform-sample",
      paramLabel = "FILE",
      description = "Ratings of cells chosen at random; implies naive-bayes.")
  @Nullable Path sample;

  /** Returns the model with the weights asked for, and adds their files to the job. */
  Model applyTo(Model model, FitJob job, CompanionFiles files) {
    Estimator chosen = checkedEstimator();
    if (!isGiven()) {
      return model;
    }
    Table y = model.responses();

    Table weights;
    if (source != null && !source.equals(ESTIMATE)) {
      Table given = Choices.naming("--weights", () -> files.cells(Path.of(source), "weights"));
      weights = exact ? given : CellWeights.effective(y, given);
    } else {
      Path file = known;
      Propensities propensities =
          file == null
              ? estimate(chosen, y, files, job)
              : Choices.naming(
                  "--propensities", () -> Propensities.given(y, files.cells(file, "propensities")));
      job.warn(propensities.warnings());
      job.alsoWrite(
          List.of(AVERAGES),
          (fit, tables) ->
              tables.matrix(AVERAGES, scores(fit, propensities), new Margins(true, true, "score")));
      if (file == null) {
        job.alsoWrite(
            List.of(PROPENSITIES),
            (fit, tables) -> tables.matrix(PROPENSITIES, propensities.table(), LABELLED));
      }
      weights = propensities.weights();
    }
    Model weighted = model.weights(weights);
    double[] sum = {0};
    y.forEach((i, j, value) -> sum[0] += weights.get(i, j));
    job.inform(
        String.format(
            Locale.ROOT,
            "With their weights, the %d observations count as %.0f.",
            y.observations(),
            sum[0]));
    return weighted;
  }

  /** Tells whether the cells are to be weighted. */
  boolean isGiven() {
    return source != null || known != null;
  }

  private Estimator checkedEstimator() {
    boolean estimates = ESTIMATE.equals(source);
    boolean hasFeatures = rowFeatures != null || columnFeatures != null;
    Estimator implied = sample == null ? Estimator.ONE_BIT : Estimator.NAIVE_BAYES;
    Estimator chosen =
        estimator != null
            ? Choices.parse("--propensity-model", estimator, Estimator.class)
            : hasFeatures ? Estimator.LOGISTIC : implied;
    boolean oneBit = estimates && chosen != Estimator.LOGISTIC && chosen != Estimator.NAIVE_BAYES;
    String where = "to --weights estimate";
    Choices.refuseUnless(source == null, "--propensities", known, "without --weights");
    Choices.refuseUnless(
        source != null && !estimates, "--exact-weights", exact, "to a file of --weights");
    Choices.refuseUnless(estimates, "--propensity-model", estimator, where);
    Choices.refuseUnless(oneBit, "--radius", radius, where + " with one-bit");
    Choices.refuseUnless(oneBit, "--logit-bound", bound, where + " with one-bit");
    Choices.refuseUnless(
        estimates && chosen == Estimator.LOGISTIC,
        "--row-features",
        rowFeatures,
        where + " with logistic");
    Choices.refuseUnless(
        estimates && chosen == Estimator.LOGISTIC,
        "--column-features",
        columnFeatures,
        where + " with logistic");
    Choices.refuseUnless(
        estimates && chosen == Estimator.NAIVE_BAYES,
        "--uniform-sample",
        sample,
        where + " with naive-bayes");
    if (chosen == Estimator.LOGISTIC && !hasFeatures) {
      throw new BadInputException(
          "Logistic propensities need --row-features, --column-features or both.");
    }
    return chosen;
  }

  private Propensities estimate(Estimator chosen, Table y, CompanionFiles files, FitJob job) {
    if (chosen == Estimator.LOGISTIC) {
      return Propensities.logistic(
          y,
          rowFeatures == null ? null : files.features(rowFeatures, "row-features", y.rowNames()),
          columnFeatures == null
              ? null
              : files.features(columnFeatures, "column-features", y.columnNames()));
    }
    if (chosen == Estimator.NAIVE_BAYES) {
      if (sample == null) {
        throw new BadInputException("Naive Bayes propensities need --uniform-sample.");
      }
      return Propensities.naiveBayes(y, files.likeResponses(sample, "uniform-sample"));
    }
    OneBitCompletion plain =
        switch (chosen) {
          case ONE_BIT_PLAIN -> OneBitCompletion.plain();
          case ONE_BIT_MODIFIED -> OneBitCompletion.modified();
          default -> OneBitCompletion.withOffset();
        };
    OneBitCompletion tuned =
        Choices.apply(
            Choices.apply(plain, "--radius", radius, OneBitCompletion::radius),
            "--logit-bound",
            bound,
            OneBitCompletion::bound);
    Heap.require(
        "Estimating a propensity for every cell", BYTES_PER_MASK_CELL * y.rows() * y.columns());
    Propensities fitted;
    try (TerminalProgress progress = job.console().progress()) {
      fitted = tuned.seed(job.seed()).progress(progress).fit(y);
    }
    Double used = fitted.tuning().get("radius");
    if (used != null) {
      job.inform(
          String.format(
              Locale.ROOT, "The propensities come from 1bitMC with a radius of %.3g.", used));
    }
    return fitted;
  }

  /**
   * Returns the mean response and the fit's errors on the cells that it saw, averaged in three
   * ways.
   */
  private static Table scores(Fit fit, Propensities propensities) {
    Table y = fit.model().responses();
    Estimates fitted = fit.fitted();
    TableBuilder builder = y.blank().allowRepeats();
    y.forEach((i, j, value) -> builder.add(i, j, fitted.summary(i, j, 0.5).estimate()));
    Table means = builder.build();
    List<Propensities.CellScore> scores =
        List.of(
            (i, j, value) -> value,
            (i, j, value) -> Math.pow(value - means.get(i, j), 2),
            (i, j, value) -> Math.abs(value - means.get(i, j)));
    double[][] rows = new double[scores.size()][];
    Arrays.setAll(
        rows,
        k -> {
          double[] plain = {0};
          y.forEach((i, j, value) -> plain[0] += scores.get(k).of(i, j, value) / y.observations());
          return new double[] {
            plain[0], propensities.ips(scores.get(k)), propensities.snips(scores.get(k))
          };
        });
    return Table.of(rows)
        .withNames(
            List.of("mean", "training_mse", "training_mae"), List.of("observed", "ips", "snips"));
  }
}
