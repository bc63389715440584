package org.rankwise.mcmc.chain;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rankwise.fit.Fit;
import org.rankwise.model.Model;

/**
 * Lets another module run a sampler's chains in other processes. The sampler registers itself here
 * so that its public face needs no method for this.
 */
public final class Hosting {
  private static volatile @Nullable Function<Object, Guest> opener;

  private Hosting() {}

  /** Carries requests to other processes. */
  @FunctionalInterface
  public interface Host {
    /** Returns the result of {@link Guest#answer} for each request, in order. */
    List<byte[]> answerAll(List<byte[]> requests);
  }

  /** A sampler, on both sides of a host. */
  public interface Guest {
    /** Fits a model, sending each chain to the host for each leg of the run. */
    Fit lead(Model model, Host host);

    /** Takes one chain through one leg. The model and the sampler must equal the leader's. */
    byte[] answer(Model model, byte[] request, int threads);
  }

  /** Registers the way into a sampler. */
  public static void open(Function<Object, Guest> way) {
    opener = way;
  }

  /** Returns the hosted side of an {@code Mcmc}. */
  public static Guest guest(Object sampler) {
    return Objects.requireNonNull(opener).apply(sampler);
  }
}
