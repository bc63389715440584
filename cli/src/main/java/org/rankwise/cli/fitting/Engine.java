package org.rankwise.cli.fitting;

import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.output.ResultFolder;

/** A way to fit one model, with its options applied and checked. */
interface Engine {
  /** Fits the model, adding any files of the engine's own, such as draws, to the folder. */
  Fit fit(ResultFolder folder, Progress progress);
}
