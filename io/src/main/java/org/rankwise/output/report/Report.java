package org.rankwise.output.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.transposed.TransposedFit;
import org.rankwise.fit.Fit;
import org.rankwise.mcmc.Posterior;
import org.rankwise.model.Term;

/** One page on a fit that works offline: a verdict, and then the pictures that apply. */
public final class Report {
  /** The file's name in a folder of results. */
  public static final String NAME = "report.html";

  /** Pictures of the cells look the same with this many draws as with all. */
  private static final int DRAWS = 100;

  private final Opening opening;
  private final List<Term> terms;
  private final List<Section> first = new ArrayList<>();
  private final List<Section> last = new ArrayList<>();

  /** Reads the scripts that every page holds, so that the first page need not wait for them. */
  public static void preload() {
    Page.scripts();
  }

  /** Works out the pictures that every fit has. */
  public Report(Fit shown) {
    Fit fit = TransposedFit.beneath(shown);
    DrawFit draws = DrawFit.of(fit);
    DrawFit few = draws.thinned(DRAWS);
    Structure structure = new Structure(draws);
    last.add(structure.spectra());
    last.add(Shares.of(draws, few));
    last.add(structure.coefficients());
    last.add(structure.loadings());
    last.add(LearnedParameters.of(draws));
    last.add(new Agreement(few).section());
    if (fit instanceof Posterior posterior) {
      last.add(new Replications(few).section());
      // Until the chains agree, no other picture can be trusted.
      (fit.converged() ? last : first).add(Mixing.of(posterior.samples()));
    }
    opening = new Findings(draws, shown.model().responses()).verdict();
    terms = fit.model().terms();
  }

  /**
   * Returns the page.
   *
   * @param warnings all that the user should know, the fit's own warnings included
   * @param own the sections of the task at hand, which come straight after the verdict
   */
  public String html(List<String> warnings, List<Section> own) {
    return page(opening, warnings, Stream.of(first, own, last).flatMap(List::stream).toList())
        .finish(terms);
  }

  /** Returns the page of a procedure that fits no model of ours. */
  public static String html(Opening verdict, List<String> warnings, List<Section> sections) {
    return page(verdict, warnings, sections).finish(List.of());
  }

  private static Page page(Opening verdict, List<String> warnings, List<Section> sections) {
    Page page = new Page();
    page.verdict(verdict, warnings);
    sections.forEach(page::section);
    return page;
  }
}
