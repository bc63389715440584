package org.rankwise.output.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.rankwise.core.check.Advice;
import org.rankwise.core.check.Wording;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Table;
import org.rankwise.mcmc.Posterior;
import org.rankwise.mcmc.Samples;
import org.rankwise.model.Term;

/** The verdict that a report opens with, in plain sentences. */
final class Findings {
  /** Above this R-hat the chains disagree, and have not merely been short. */
  private static final double DISAGREEMENT = 1.05;

  private final DrawFit fit;
  private final Table y;
  private final Optional<Samples> samples;

  /** Takes the fit, and its table as the user gave it. */
  Findings(DrawFit fit, Table y) {
    this.fit = fit;
    this.y = y;
    samples =
        fit instanceof Posterior posterior ? Optional.of(posterior.samples()) : Optional.empty();
  }

  Opening verdict() {
    return new Opening(converged(), headline(), facts(), nextSteps());
  }

  boolean converged() {
    return fit.converged();
  }

  String headline() {
    return converged() ? "The fit converged" : "The fit did not converge";
  }

  /** Returns what was found and how, by heading. */
  Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    if (!Structure.ranked(fit).isEmpty()) {
      facts.put("Rank", ranks());
    }
    facts.put(
        "Method",
        fit.method()
            + ", "
            + Shown.fixed(fit.seconds(), 1)
            + " s"
            + samples.map(Findings::run).orElse(""));
    facts.put(
        "Data",
        Shown.fixed(y.rows(), 0)
            + " rows × "
            + Shown.fixed(y.columns(), 0)
            + " columns, "
            + Shown.fixed(y.observations(), 0)
            + " observations");
    facts.put("Noise", fit.model().likelihood().toString());
    return facts;
  }

  List<String> nextSteps() {
    List<String> steps = new ArrayList<>();
    if (!converged()) {
      steps.add(
          samples
              .map(Findings::remedy)
              .orElse(
                  "The solver stopped before it settled, so treat the estimates as provisional. "
                      + Advice.OTHER_METHOD));
    }
    if (fit.isPointEstimate() && Double.isNaN(fit.fitted().summary(0, 0, 0.5).sd())) {
      steps.add("This is a point estimate, with no intervals. " + Advice.SAMPLE_FOR_INTERVALS);
    } else if (samples.isEmpty()) {
      steps.add(
          "Intervals from an approximation tend to be too narrow. " + Advice.CHECK_BY_SAMPLING);
    }
    List<Term> terms = Structure.ranked(fit);
    if (!terms.isEmpty() && terms.stream().allMatch(term -> fit.rank(term.name()) == 0)) {
      steps.add(rankZero(terms));
    }
    if (converged()) {
      steps.add(
          "To measure accuracy, hide some observed cells, fit again and compare them with their predictions.");
    }
    return steps;
  }

  private String rankZero(List<Term> terms) {
    if (terms.stream().flatMap(term -> term.prior().stream()).anyMatch(TermShape::hasLinearMeans)) {
      return "Rank 0 says only that no single factor stands out from the noise, as can happen in sparse ratings. Weaker factors still enter the predictions, and together may improve them.";
    }
    return "Rank 0 is a result: no structure stands out from the noise. If you expected some, check that the rows and columns are the ones you meant"
        + (fit.isPointEstimate() ? ", or lower the penalty." : ", or gather more data.");
  }

  private String ranks() {
    List<Term> terms = Structure.ranked(fit);
    // Of many modules most are usually empty, and listing those would hide the others.
    List<String> listed =
        terms.stream()
            .filter(term -> terms.size() <= 3 || fit.rank(term.name()) > 0)
            .map(term -> fit.rank(term.name()) + " for " + Shown.term(term))
            .collect(Collectors.toCollection(ArrayList::new));
    int empty = terms.size() - listed.size();
    if (empty > 0) {
      listed.add("0 for " + empty + " of the " + terms.size() + " terms");
    }
    return String.join(terms.size() <= 3 ? "; " : "\n", listed);
  }

  private static String run(Samples run) {
    String length =
        "; "
            + Wording.counted(run.draws(0).length, "chain")
            + " of "
            + Wording.counted(run.iterations(), "draw");
    return Double.isNaN(run.maxRhat())
        ? length
        : length
            + "; largest R-hat "
            + Shown.fixed(run.maxRhat(), 3)
            + ", smallest bulk ESS "
            + Shown.fixed(run.minEssBulk(), 0);
  }

  private static String remedy(Samples run) {
    return (run.maxRhat() <= DISAGREEMENT
            ? "The chains nearly agree, but are too short to fix the ends of the intervals."
            : "Do not rely on these results yet.")
        + " The warning on convergence says what to try.";
  }
}
