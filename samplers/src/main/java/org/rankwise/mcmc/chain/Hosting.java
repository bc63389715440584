package org.rankwise.mcmc.chain;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.chain.ChainRunner.IterationRange;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.model.Backend;

/**
 * Moves chains to other processes and back in the form that a checkpoint has, so the draws are
 * those of a local run. The leader keeps the decisions: the caps, and when to stop.
 */
public final class Hosting {
  private final UnaryOperator<List<byte[]>> host;
  private final byte[] fingerprint;
  private final int[] caps;
  private final ChainRunner runner;

  /** What a request says before the chain's state. */
  private record Order(byte[] fingerprint, int chain, int[] caps, IterationRange range) {
    static final Order BLANK =
        new Order(new byte[0], 0, new int[0], new IterationRange(false, 0, 0));

    Order saveOrRestore(Checkpoint checkpoint) {
      return new Order(
          checkpoint.bytes(fingerprint),
          checkpoint.count(chain),
          checkpoint.counts(caps),
          new IterationRange(
              checkpoint.count(range.warming() ? 1 : 0) == 1,
              checkpoint.count(range.from()),
              checkpoint.count(range.to())));
    }
  }

  /** Takes the run's own caps, which warm-up may raise. */
  Hosting(UnaryOperator<List<byte[]>> host, byte[] fingerprint, int[] caps, ChainRunner runner) {
    this.host = host;
    this.fingerprint = fingerprint;
    this.caps = caps;
    this.runner = runner;
  }

  /** Has the host take every chain through some iterations. */
  void send(IterationRange range) {
    List<byte[]> answers =
        host.apply(
            IntStream.range(0, runner.chains()).mapToObj(chain -> request(chain, range)).toList());
    if (answers.size() != runner.chains()) {
      throw new BadInputException(
          "The host gave %s answers to %s requests. Answer each one, in order."
              .formatted(answers.size(), runner.chains()));
    }
    for (int chain = 0; chain < answers.size(); chain++) {
      Checkpoint checkpoint = reading(answers.get(chain));
      runner.saveOrRestoreChain(chain, checkpoint);
      List<double[]> streamed = new ArrayList<>();
      checkpoint.list(streamed, new double[0], checkpoint::array);
      for (double[] values : streamed) {
        runner.stream(chain, values);
      }
    }
  }

  /** Runs one chain as a request asks. The target and the options must equal the leader's. */
  public static byte[] answer(Target<?> target, RunOptions options, byte[] request, int threads) {
    Checkpoint asked = reading(request);
    Order order = Order.BLANK.saveOrRestore(asked);
    if (!Arrays.equals(order.fingerprint(), options.fingerprint(target))) {
      throw new BadInputException(
          "An executor's model, sampler or back end ("
              + Backend.inUse()
              + ") differs from the driver's. The suppliers must return the same data and options on every call, and OpenBLAS must load on all machines or on none.");
    }
    RunOptions own = new RunOptions(options);
    // A run shares its threads among all chains, and only one of them is here.
    own.threads = threads * options.chains;
    own.onlyChain = OptionalInt.of(order.chain());
    own.progress = Progress.none();
    RunPlan plan = own.plan(target);
    ChainRunner alone =
        new ChainRunner(target.start(order.caps(), own, plan), plan, ChainRunner.Pauses.NONE);
    alone.saveOrRestoreChain(0, asked);
    List<double[]> streamed = new ArrayList<>();
    if (options.sink != null) {
      alone.streamTo((values, chain) -> streamed.add(values));
    }
    alone.run(0, order.range(), () -> {});
    return written(
        checkpoint -> {
          alone.saveOrRestoreChain(0, checkpoint);
          checkpoint.list(streamed, new double[0], checkpoint::array);
        });
  }

  private byte[] request(int chain, IterationRange range) {
    return written(
        checkpoint -> {
          new Order(fingerprint, chain, caps, range).saveOrRestore(checkpoint);
          runner.saveOrRestoreChain(chain, checkpoint);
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
