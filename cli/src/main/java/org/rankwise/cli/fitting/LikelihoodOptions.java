package org.rankwise.cli.fitting;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.Heading;
import org.rankwise.cli.options.NameList;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import picocli.CommandLine.Option;

/** The options that choose the likelihood. */
@Heading("Likelihood")
public final class LikelihoodOptions {
  private static final double DEFAULT_DEGREES_OF_FREEDOM = 4;

  /** The values of --likelihood. */
  private enum Family {
    GAUSSIAN,
    STUDENT_T,
    QUASI,
    BERNOULLI,
    BINOMIAL,
    POISSON,
    NEGATIVE_BINOMIAL,
    ORDINAL
  }

  /** A family, with the trials that binomial:N states, or an ordinal column's levels. */
  private record Choice(Family family, @Nullable Integer trials, List<Double> levels) {
    Choice(Family family, @Nullable Integer trials) {
      this(family, trials, List.of());
    }
  }

  /** The values of --noise. */
  private enum Sharing {
    PER_RESPONSE,
    PER_BLOCK,
    SHARED
  }

  @Option(
      names = "--likelihood",
      paramLabel = "[COLUMNS=]NAME",
      description =
          "gaussian (default), student-t, quasi, bernoulli, binomial, poisson, negative-binomial or ordinal. Repeat it to give some columns their own, as in visits=poisson or c..f=binomial:20.")
  public List<String> names = new ArrayList<>();

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "The trials of a binomial response; implies binomial.")
  @Nullable Integer trials;

  @Option(
      names = "--dispersion",
      paramLabel = "V",
      description = "A known V in var = mu + V mu^2; implies negative-binomial. Default: learned.")
  @Nullable Double dispersion;

  @Option(
      names = "--noise",
      paramLabel = "KIND",
      description =
          "Learn one variance or dispersion per-response, per-block or shared. Default: the model's own.")
  @Nullable String sharing;

  @Option(
      names = "--noise-variance",
      paramLabel = "V",
      description = "A known noise variance, in the responses' own units.")
  @Nullable Double variance;

  @Option(
      names = "--df",
      paramLabel = "NU",
      description = "Degrees of freedom; implies student-t. Default: 4.")
  @Nullable Double degreesOfFreedom;

  @Option(
      names = "--rate",
      paramLabel = "R",
      description = "The R of the loss exp(-R error^2); implies quasi. Default: 1 / (2 variance).")
  @Nullable Double rate;

  @Option(
      names = "--clip",
      paramLabel = "C",
      description = "Clips the mean to [-C, C]; implies quasi.")
  @Nullable Double clip;

  /** Gives a model the chosen likelihood, refusing an option that it has no use for. */
  public Model applyTo(Model model) {
    return applyTo(model, NameList.columnsOf(model.responses()));
  }

  /** Does the same, with the columns known to the user by these names. */
  public Model applyTo(Model model, NameList columns) {
    return applyTo(model, columns, false);
  }

  /** Does the same, and says whether ordinal columns share their levels, as a long file's do. */
  public Model applyTo(Model model, NameList columns, boolean sharedLevels) {
    Table y = model.responses();
    List<Choice> choices = choices(columns);
    refuseIdleOptions(Set.copyOf(choices), model.offset().isPresent());
    Map<Choice, Likelihood> made = new HashMap<>();
    if (hasOrdinal()) {
      boolean ratings = model.likelihood().noise().equals(Noise.shared());
      OrdinalLevels levels =
          new OrdinalLevels(
              y, j -> choices.get(j).family() == Family.ORDINAL, columns, sharedLevels || ratings);
      for (int j = 0; j < choices.size(); j++) {
        if (choices.get(j).family() == Family.ORDINAL) {
          choices.set(j, new Choice(Family.ORDINAL, null, levels.of(j)));
        }
      }
    }
    return model.likelihood(
        Likelihoods.byColumn(
            choices.stream()
                .map(choice -> made.computeIfAbsent(choice, key -> of(key, model)))
                .toList()));
  }

  /** Tells whether the ordinal likelihood is named. */
  boolean hasOrdinal() {
    return names.stream().anyMatch(name -> name.matches("(?is)(.*=)?ordinal"));
  }

  /**
   * Tells whether the features, which are this table's rows, are to have likelihoods or variances
   * of their own. Likelihoods that name columns are for the columns.
   */
  public boolean differByRow(Table y) {
    List<String> chosen =
        names.stream()
            .filter(name -> name.contains("="))
            .map(name -> name.substring(0, name.lastIndexOf('=')))
            .toList();
    if (chosen.isEmpty()) {
      // Cutpoints belong to a feature.
      return hasOrdinal()
          || (sharing != null
              && Choices.parse("--noise", sharing, Sharing.class) == Sharing.PER_RESPONSE);
    }
    try {
      chosen.forEach(NameList.columnsOf(y)::find);
      return false;
    } catch (BadInputException notColumns) {
      return true;
    }
  }

  /** Refuses the options on the noise variance, for a method that has its own rule for it. */
  public void refuseNoise(String where) {
    Choices.refuseUnless(false, "--noise", sharing, where);
    Choices.refuseUnless(false, "--noise-variance", variance, where);
  }

  /** Names without columns come first, and a later choice overrides an earlier one. */
  private List<Choice> choices(NameList columns) {
    Choice general =
        names.stream()
            .filter(name -> !name.contains("="))
            .map(LikelihoodOptions::choice)
            .reduce(
                (first, second) -> {
                  throw new BadInputException(
                      "--likelihood is given twice for all columns. Say which columns each is for, as in a,b=poisson.");
                })
            .orElseGet(() -> new Choice(names.isEmpty() ? implied() : Family.GAUSSIAN, null));
    List<Choice> choices = new ArrayList<>(Collections.nCopies(columns.names().size(), general));
    for (String name : names) {
      int at = name.lastIndexOf('=');
      if (at >= 0) {
        Choice own = choice(name.substring(at + 1));
        for (int j : Choices.naming("--likelihood", () -> columns.find(name.substring(0, at)))) {
          choices.set(j, own);
        }
      }
    }
    return choices;
  }

  private static Choice choice(String name) {
    return name.matches("(?i)binomial:\\d{1,9}")
        ? new Choice(Family.BINOMIAL, Integer.valueOf(name.substring(name.indexOf(':') + 1)))
        : new Choice(Choices.parse("--likelihood", name, Family.class), null);
  }

  private void refuseIdleOptions(Set<Choice> choices, boolean hasOffset) {
    Set<Family> used = choices.stream().map(Choice::family).collect(Collectors.toSet());
    boolean noisy = used.contains(Family.GAUSSIAN) || used.contains(Family.STUDENT_T);
    boolean dispersed = used.contains(Family.NEGATIVE_BINOMIAL);
    Choices.refuseUnless(
        used.contains(Family.STUDENT_T), "--df", degreesOfFreedom, "to --likelihood student-t");
    Choices.refuseUnless(used.contains(Family.QUASI), "--rate", rate, "to --likelihood quasi");
    Choices.refuseUnless(used.contains(Family.QUASI), "--clip", clip, "to --likelihood quasi");
    Choices.refuseUnless(
        choices.contains(new Choice(Family.BINOMIAL, null)),
        "--trials",
        trials,
        "to --likelihood binomial");
    Choices.refuseUnless(
        dispersed, "--dispersion", dispersion, "to --likelihood negative-binomial");
    Choices.refuseUnless(
        noisy || used.contains(Family.QUASI),
        "--noise-variance",
        variance,
        "to gaussian, student-t and quasi responses");
    Choices.refuseUnless(variance == null, "--rate", rate, "without --noise-variance");
    Choices.refuseUnless(
        (noisy && variance == null)
            || (dispersed && dispersion == null)
            || (used.contains(Family.ORDINAL) && !hasOffset),
        "--noise",
        sharing,
        "when the noise variance is learned");
  }

  private Likelihood of(Choice choice, Model model) {
    Table responses = model.responses();
    Noise usual = model.likelihood().noise();
    Noise noise = noise(usual, "--noise-variance", variance);
    return switch (choice.family()) {
      case BERNOULLI -> Likelihoods.bernoulli();
      case BINOMIAL -> {
        Integer count = choice.trials() == null ? trials : choice.trials();
        if (count == null) {
          throw new BadInputException(
              "A binomial response needs its number of trials. Give --trials, or write binomial:20.");
        }
        yield Likelihoods.binomial(count);
      }
      case POISSON -> Likelihoods.poisson();
      case NEGATIVE_BINOMIAL ->
          Likelihoods.negativeBinomial(noise(usual, "--dispersion", dispersion));
      // An offset needs a unit on the latent scale.
      case ORDINAL ->
          Likelihoods.ordinal(
              model.offset().isPresent() ? Noise.known(1) : noise(usual, "--noise", null),
              choice.levels().stream().mapToDouble(Double::doubleValue).toArray());
      case GAUSSIAN -> Likelihoods.gaussian(noise);
      case STUDENT_T ->
          Likelihoods.studentT(
              Objects.requireNonNullElse(degreesOfFreedom, DEFAULT_DEGREES_OF_FREEDOM), noise);
      case QUASI -> {
        double chosen =
            rate != null
                ? rate
                : variance != null ? 0.5 / variance : Likelihoods.quasiRate(responses);
        yield clip == null ? Likelihoods.quasi(chosen) : Likelihoods.quasi(chosen, clip);
      }
    };
  }

  private Family implied() {
    if (trials != null || dispersion != null) {
      return trials != null ? Family.BINOMIAL : Family.NEGATIVE_BINOMIAL;
    }
    if (rate != null || clip != null) {
      return Family.QUASI;
    }
    return degreesOfFreedom != null ? Family.STUDENT_T : Family.GAUSSIAN;
  }

  private Noise noise(Noise usual, String option, @Nullable Double given) {
    Noise learned =
        sharing == null
            ? usual
            : switch (Choices.parse("--noise", sharing, Sharing.class)) {
              case PER_RESPONSE -> Noise.perResponse();
              case PER_BLOCK -> Noise.perBlock();
              case SHARED -> Noise.shared();
            };
    return Choices.apply(learned, option, given, (unused, known) -> Noise.known(known));
  }
}
