package org.rankwise.examples;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Summary;
import org.rankwise.input.InputFile;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Model;

/** Fits one model with Gibbs and with NUTS, and prints what each says of a parameter. */
final class BothSamplers {
  private BothSamplers() {}

  /** Reads the file from the folder given as the argument, by default examples/data. */
  static void run(String[] args, String file, String parameter, Function<Table, Model> model) {
    Path folder = Path.of(args.length > 0 ? args[0] : "examples/data");
    Table y = InputFile.of(folder.resolve(file)).matrix().table();
    for (Mcmc sampler : List.of(Mcmc.gibbs(), Mcmc.nuts().warmup(200))) {
      Fit fit = sampler.chains(2).seed(1).fit(model.apply(y));
      fit.warnings().forEach(System.err::println);
      Summary summary = fit.parameter(parameter).summary(0, 0, 0.95);
      System.out.println(
          fit.method() + ", converged: " + fit.converged() + ", " + parameter + ": " + summary);
    }
  }
}
