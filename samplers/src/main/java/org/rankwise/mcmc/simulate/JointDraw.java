package org.rankwise.mcmc.simulate;

import java.util.List;
import org.rankwise.core.draws.Draw;
import org.rankwise.model.Model;

/**
 * Parameters from the prior, and a model whose responses were drawn given them. The parameters are
 * therefore also one exact draw from that model's posterior.
 *
 * @param logSd each group's log noise sd
 * @param likelihood the free coordinates of the likelihoods' own parameters
 * @param truth the parameters as a fit reports them
 */
public record JointDraw(
    Model model,
    List<TermValue> terms,
    double[] logSd,
    double logCentre,
    double[] likelihood,
    Draw truth) {}
