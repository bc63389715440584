package org.rankwise.mcmc.simulate;

import java.util.List;
import org.rankwise.model.Model;

/**
 * Parameters from the prior, and a model whose responses were drawn given them. The parameters are
 * therefore also one exact draw from that model's posterior.
 *
 * @param logSd each group's log noise sd
 */
public record JointDraw(Model model, List<TermValue> terms, double[] logSd, double logCentre) {}
