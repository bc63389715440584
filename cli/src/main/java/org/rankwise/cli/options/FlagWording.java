package org.rankwise.cli.options;

import org.rankwise.core.check.Advice;

/** Rewords the library's {@link Advice} with flags, in whatever is printed or written. */
public final class FlagWording {
  private FlagWording() {}

  /** Returns a message, or a whole page, with each remedy in the command line's words. */
  public static String of(String text) {
    String reworded = text;
    for (Advice advice : Advice.values()) {
      reworded = reworded.replace(advice.toString(), withFlags(advice));
    }
    return reworded;
  }

  private static String withFlags(Advice advice) {
    return switch (advice) {
      case OTHER_FOLDER -> "another --out";
      case RESUME_STUDY -> "Continue it with --resume";
      case OTHER_METHOD -> "Allow more iterations, or try another --method.";
      case SAMPLE_FOR_INTERVALS -> "For those, use --method gibbs.";
      case CHECK_BY_SAMPLING -> "Check them with --method gibbs.";
      case SAMPLE_IMPUTATIONS -> "Use a sampler, such as --method gibbs.";
      case HEAVY_TAILS -> "for measurements try --likelihood student-t";
      case MIN_HISTORY -> "--min-history";
      case MORE_FACTORS -> "Give a larger --rank.";
      case FEWER_FACTORS -> "Give a smaller --rank";
      case MORE_PENALTY -> "Give a larger --lambda or a smaller --rank.";
      case FIX_TUNING -> "Give --lambda or --rank.";
      case GIVE_RATE -> "Give --rate.";
      case COUNT_STORED -> "Give their number with --stored";
    };
  }
}
