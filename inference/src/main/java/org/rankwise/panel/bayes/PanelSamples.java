package org.rankwise.panel.bayes;

import java.util.Arrays;
import java.util.List;
import org.rankwise.mcmc.Samples;
import org.rankwise.mcmc.chain.ChainRunner;

/** The monitored quantities of a finished run. */
record PanelSamples(List<String> quantities, ChainRunner.Run run, int warmup) implements Samples {
  @Override
  public double[][] draws(int quantity) {
    return run.trace().of(quantity);
  }

  /** Returns the draws of all chains of the quantity with this name. */
  double[] pooled(String name) {
    return Arrays.stream(draws(quantities.indexOf(name))).flatMapToDouble(Arrays::stream).toArray();
  }

  @Override
  public int iterations() {
    return run.draws();
  }

  @Override
  public int divergences() {
    return 0;
  }

  @Override
  public double minEssBulk() {
    return run.verdict().minEssBulk();
  }

  @Override
  public double maxRhat() {
    return run.verdict().maxRhat();
  }

  @Override
  public boolean converged() {
    return run.verdict().converged();
  }

  @Override
  public List<String> warnings() {
    return converged()
        ? List.of()
        : List.of(run.verdict().explain(quantities.get(run.verdict().worst()), iterations()));
  }
}
