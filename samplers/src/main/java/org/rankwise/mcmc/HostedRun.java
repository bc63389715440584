package org.rankwise.mcmc;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.rankwise.data.BadInputException;
import org.rankwise.mcmc.chain.ChainRunner.IterationRange;
import org.rankwise.mcmc.chain.Hosting;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.model.Backend;
import org.rankwise.model.Model;

/**
 * Moves chains to other processes and back in the form that a checkpoint has, so the draws are
 * those of a local run. The leader keeps the decisions: the caps on the rank, and when to stop.
 */
record HostedRun(Settings settings) implements Hosting.Guest {
  /** What a request says before the chain's state. */
  private record Order(byte[] fingerprint, int chain, int[] caps, IterationRange range) {
    static final Order BLANK =
        new Order(new byte[0], 0, new int[0], new IterationRange(false, 0, 0));

    Order saveOrRestore(Checkpoint checkpoint) {
      return new Order(
          checkpoint.bytes(fingerprint),
          checkpoint.count(chain),
          Arrays.stream(checkpoint.array(Arrays.stream(caps).asDoubleStream().toArray()))
              .mapToInt(cap -> (int) cap)
              .toArray(),
          new IterationRange(
              checkpoint.count(range.warming() ? 1 : 0) == 1,
              checkpoint.count(range.from()),
              checkpoint.count(range.to())));
    }
  }

  @Override
  public Posterior lead(Model model, Hosting.Host host) {
    return ModelRun.fit(model, settings, host);
  }

  /** Has the host take every chain of a run through a leg. */
  void send(ModelRun run, byte[] fingerprint, IterationRange range, Hosting.Host host) {
    List<byte[]> requests = new ArrayList<>();
    IntStream.range(0, settings.chains)
        .forEach(
            chain ->
                requests.add(
                    written(
                        checkpoint -> {
                          new Order(fingerprint, chain, run.caps(), range)
                              .saveOrRestore(checkpoint);
                          run.saveOrRestoreChain(chain, checkpoint);
                        })));
    List<byte[]> answers = host.answerAll(requests);
    for (int chain = 0; chain < settings.chains; chain++) {
      Checkpoint checkpoint = reading(answers.get(chain));
      run.saveOrRestoreChain(chain, checkpoint);
      List<double[]> streamed = new ArrayList<>();
      checkpoint.list(streamed, new double[0], checkpoint::array);
      for (double[] values : streamed) {
        run.stream(chain, values);
      }
    }
  }

  @Override
  public byte[] answer(Model model, byte[] request, int threads) {
    Checkpoint asked = reading(request);
    Order order = Order.BLANK.saveOrRestore(asked);
    if (!Arrays.equals(order.fingerprint(), Fingerprint.of(model, settings))) {
      throw new BadInputException(
          "An executor's model, sampler or back end ("
              + Backend.inUse()
              + ") differs from the driver's. The suppliers must return the same data and options on every call, and OpenBLAS must load on all machines or on none.");
    }
    Settings own = settings.copy();
    // A run shares its threads among all chains, and only one of them is here.
    own.threads = threads * settings.chains;
    ModelRun run = ModelRun.ofOneChain(model, own, order.chain(), order.caps());
    run.saveOrRestoreChain(0, asked);
    List<double[]> streamed = run.runAlone(order.range());
    return written(
        checkpoint -> {
          run.saveOrRestoreChain(0, checkpoint);
          checkpoint.list(streamed, new double[0], checkpoint::array);
        });
  }

  private static Checkpoint reading(byte[] bytes) {
    return Checkpoint.reading(new DataInputStream(new ByteArrayInputStream(bytes)));
  }

  private static byte[] written(Consumer<Checkpoint> writer) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    writer.accept(Checkpoint.writing(new DataOutputStream(bytes)));
    return bytes.toByteArray();
  }
}
