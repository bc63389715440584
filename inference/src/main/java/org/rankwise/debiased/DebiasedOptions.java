package org.rankwise.debiased;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.rankwise.mode.PosteriorMode;

/** The options of a {@link Debiased}. A rank or lambda that is absent is chosen from the data. */
record DebiasedOptions(OptionalInt rank, OptionalDouble lambda, long seed, PosteriorMode solver) {}
