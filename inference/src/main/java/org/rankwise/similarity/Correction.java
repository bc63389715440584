package org.rankwise.similarity;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rankwise.core.check.Checks;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Progress;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.mcmc.Mcmc;

/**
 * A way to estimate a similarity matrix, and its options. Immutable: each option returns a changed
 * copy, and refuses a method that has no use for it. Below, S is the raw matrix: the one given, or
 * the {@link Measure} over the features that each two items share.
 *
 * <pre>{@code
 * Similarities result = Correction.auto().ofVectors(table);
 * result.summary(0, 1);
 * }</pre>
 */
public final class Correction {
  /** The methods. */
  public enum Method {
    /**
     * {@link #MODEL} for incomplete vectors, {@link #OFFMC} for a given matrix or for Jaccard
     * similarities, {@link #SMCNN} for a matrix with holes, {@link #PAIRWISE} for complete vectors.
     */
    AUTO,
    /** S as it is. */
    PAIRWISE,
    /** The posterior mean and interval, when the default completion model fills the vectors. */
    MODEL,
    /** The valid matrix nearest to S in Frobenius norm (Yu, Zeng, Mao and Li 2023). */
    OFFMC,
    /** {@link OnlineCorrection}, from the stored items and through the new ones in order. */
    ONMC_S,
    /** OffMC on the stored and the new items apart, then each new one against the stored ones. */
    ONMC_B,
    /** The same in groups. Neither this nor {@link #ONMC_B} need end semi-definite. */
    ONMC_L,
    /** The V V' of least |V V' - S|^2 + lambda tr G, with G = V'V (Ma, Yu, Chen and Zhang 2024). */
    SMCNN,
    /** The same with the penalty tr G - sqrt(tr G^2). */
    SMCNMF,
    /** The same with the penalty tr G^2. */
    SMC_F;

    /** Returns the name as it is typed on the command line. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private final Method method;
  private final CorrectionOptions settings;

  private Correction(Method method, CorrectionOptions settings) {
    this.method = method;
    this.settings = settings;
  }

  /** Lets the input choose the method. */
  public static Correction auto() {
    return by(Method.AUTO);
  }

  /** Chooses a method. */
  public static Correction by(Method method) {
    return new Correction(method, new CorrectionOptions());
  }

  /** Sets the measure. The default is the cosine, or the inner product if a diagonal is not 1. */
  public Correction measure(Measure measure) {
    return with(changed -> changed.measure = measure);
  }

  /**
   * Bounds the columns of V, by default to 100 with weights or holes, or fixes the model's factors.
   */
  public Correction rank(int most) {
    require("A rank", Method.SMCNN, Method.SMCNMF, Method.SMC_F, Method.MODEL);
    return with(changed -> changed.rank = OptionalInt.of(Checks.atLeast("The rank", 1, most)));
  }

  /** Sets the penalty. The default is the one at which the shrunken eigenvalues keep S's trace. */
  public Correction lambda(double penalty) {
    requireFactorisation("A penalty");
    if (!(penalty >= 0 && Double.isFinite(penalty))) {
      throw new BadInputException("The penalty must be a number from 0 up, not " + penalty + ".");
    }
    return with(changed -> changed.lambda = OptionalDouble.of(penalty));
  }

  /**
   * Weights each pair's squared error, by a symmetric table divided by its largest entry. A missing
   * weight is 0. Items are matched by name if the table has the same ones, and else by place.
   */
  public Correction weights(Table pairs) {
    requireFactorisation("A table of weights");
    return with(changed -> changed.weights = pairs);
  }

  /** Declares that the first items are the stored ones. By default the complete vectors are. */
  public Correction stored(int count) {
    require("A number of stored items", Method.ONMC_S, Method.ONMC_B, Method.ONMC_L);
    Checks.atLeast("The number of stored items", 1, count);
    return with(changed -> changed.stored = OptionalInt.of(count));
  }

  /** Sets the sizes of OnMC-L's groups of stored and of new items; both default to 1000. */
  public Correction groups(int stored, int arriving) {
    require("A group size", Method.ONMC_L);
    return with(
        changed -> {
          changed.storedGroup = Checks.atLeast("The size of a stored group", 1, stored);
          changed.newGroup = Checks.atLeast("The size of a new group", 1, arriving);
        });
  }

  /** Ends with OffMC on the whole result, which makes it valid whatever the method. */
  public Correction finalPass() {
    if (List.of(Method.AUTO, Method.MODEL, Method.OFFMC).contains(method)) {
      throw new BadInputException(
          "A final pass has no use under the method " + method.label() + ". Leave it out.");
    }
    return with(changed -> changed.finalPass = true);
  }

  /** Sets the relative gap or gradient at which OffMC and descent stop; the default is 1e-6. */
  public Correction tolerance(double relative) {
    return with(changed -> changed.tolerance = Checks.fraction("The tolerance", relative));
  }

  /** Caps OffMC's sweeps, by default at 1000, and the steps of descent, by default at 10000. */
  public Correction maxIterations(int count) {
    Checks.atLeast("The cap on iterations", 1, count);
    return with(changed -> changed.maxIterations = OptionalInt.of(count));
  }

  /** Sets the model's sampler, whose seed, threads and listener are replaced by those set here. */
  public Correction sampler(Mcmc sampler) {
    require("Sampling", Method.AUTO, Method.MODEL);
    return with(changed -> changed.sampler = sampler);
  }

  /** Sets the law of the model's noise, such as Student's t; the default is Gaussian. */
  public Correction likelihood(Likelihood noise) {
    require("A likelihood", Method.AUTO, Method.MODEL);
    if (!noise.isLocationScale() || noise.noise().knownVariance().isPresent()) {
      throw new BadInputException(
          "Similarities need additive noise of a learned size, which " + noise + " is not.");
    }
    return with(changed -> changed.likelihood = noise);
  }

  /**
   * Sets the probability of the model's intervals; the default is 0.95. It is set before the run
   * because the draws of all pairs are too many to keep.
   */
  public Correction level(double probability) {
    return with(changed -> changed.level = Checks.fraction("The level", probability));
  }

  /** Sets the seed; the default is 1. Only the model is random. */
  public Correction seed(long seed) {
    return with(changed -> changed.seed = seed);
  }

  /** Sets the number of threads, on which the result does not depend. */
  public Correction threads(int count) {
    return with(changed -> changed.threads = Checks.atLeast("The number of threads", 1, count));
  }

  /** Sets a listener, which may also cancel the run. */
  public Correction progress(Progress listener) {
    return with(changed -> changed.progress = listener);
  }

  /** Returns the similarities of a table's rows. */
  public Similarities ofVectors(Table vectors) {
    Measure measure = Objects.requireNonNullElse(settings.measure, Measure.COSINE);
    return new CorrectionRun(RawSimilarities.ofVectors(vectors, measure), settings).by(method);
  }

  /**
   * Corrects a square table, of which one triangle is enough. Columns are matched to rows by name
   * if they have the same names, and else by place.
   */
  public Similarities ofMatrix(Table matrix) {
    return new CorrectionRun(RawSimilarities.ofMatrix(matrix, settings.measure), settings)
        .by(method);
  }

  private void requireFactorisation(String option) {
    require(option, Method.SMCNN, Method.SMCNMF, Method.SMC_F);
  }

  private void require(String option, Method... users) {
    if (!List.of(users).contains(method)) {
      throw new BadInputException(
          "%s has no use under the method %s. Leave it out, or choose from: %s."
              .formatted(
                  option,
                  method.label(),
                  Stream.of(users).map(Method::label).collect(Collectors.joining(", "))));
    }
  }

  private Correction with(Consumer<CorrectionOptions> change) {
    CorrectionOptions changed = settings.copy();
    change.accept(changed);
    return new Correction(method, changed);
  }
}
