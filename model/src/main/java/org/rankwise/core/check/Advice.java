package org.rankwise.core.check;

/**
 * Remedies that a front end may want to word with options of its own. A message holds one's {@link
 * #toString} as it stands, which is how the command line finds and replaces it.
 */
public enum Advice {
  OTHER_FOLDER("another folder for the results"),
  RESUME_STUDY("Continue it with StudyFolder.resume"),
  OTHER_METHOD("Allow more iterations, or try another method."),
  SAMPLE_FOR_INTERVALS("For those, use the Gibbs sampler."),
  CHECK_BY_SAMPLING("Check them with the Gibbs sampler."),
  SAMPLE_IMPUTATIONS("Impute from a sampler, such as Gibbs."),
  HEAVY_TAILS("for measurements try the Student-t likelihood"),
  MIN_HISTORY("a minimum history of"),
  MORE_FACTORS("Fix the rank at a larger value."),
  FEWER_FACTORS("Fix the rank at a smaller value"),
  MORE_PENALTY("Fix lambda at a larger value, or the rank at a smaller one."),
  FIX_TUNING("Fix lambda or the rank yourself."),
  GIVE_RATE("Give the tempering rate yourself."),
  COUNT_STORED("Give the number of stored items");

  private final String words;

  Advice(String words) {
    this.words = words;
  }

  @Override
  public String toString() {
    return words;
  }
}
