package org.rankwise.panel.bayes;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.rankwise.core.random.Rng;

/** The Gibbs sweep over one chain's state. Each move leaves the posterior invariant by itself. */
final class PanelSweep {
  private final Map<String, Consumer<Rng>> moves = new LinkedHashMap<>();

  PanelSweep(PanelState state) {
    MeanBlocks mean = new MeanBlocks(state);
    ShrinkageBlocks shrinkage = new ShrinkageBlocks(state);
    NoiseBlocks noise = new NoiseBlocks(state);
    moves.put("factors", mean::factors);
    moves.put("loadings", mean::loadings);
    moves.put("treated mean", mean::treatedMean);
    moves.put("slopes", mean::slopes);
    moves.put("scales", shrinkage::scales);
    moves.put("balance", shrinkage::balance);
    moves.put("strengths", shrinkage::strengths);
    moves.put("holes", new HoleBlock(state)::holes);
    moves.put("memory", noise::memory);
    moves.put("unit scales", noise::unitScales);
    moves.put("period scales", noise::periodScales);
    moves.put("trade", noise::trade);
  }

  Map<String, Consumer<Rng>> moves() {
    return moves;
  }

  void run(Rng rng) {
    moves.values().forEach(move -> move.accept(rng));
  }
}
