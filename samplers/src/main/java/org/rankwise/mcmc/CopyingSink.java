package org.rankwise.mcmc;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.rankwise.core.problem.Preparation;
import org.rankwise.core.screening.Duplicate;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.model.Term;

/**
 * Turns the draws of a model with merged responses into the whole model's {@link DrawColumns}.
 * Those are numbered by response, so leaving a copy out would renumber every later one.
 */
final class CopyingSink implements DrawSink {
  private final DrawSink sink;
  private final Model whole;
  private final Model merged;
  private final List<Duplicate> sources;
  private final int parameters;

  /** Takes each of the whole model's responses as a copy of one of the merged model's. */
  CopyingSink(DrawSink sink, Model whole, Model merged, List<Duplicate> sources) {
    this.sink = sink;
    this.whole = whole;
    this.merged = merged;
    this.sources = sources;
    parameters = DrawColumns.names(merged, List.of()).size() - 1;
  }

  @Override
  public void start(List<String> names) {
    sink.start(DrawColumns.names(whole, names.subList(1, names.size() - parameters)));
  }

  @Override
  public void accept(int chain, double[] values) {
    int width = merged.responses().columns();
    int offset = values.length - parameters;
    DoubleStream.Builder copied = DoubleStream.builder();
    Arrays.stream(values, 0, offset).forEach(copied);
    for (Term term : merged.terms()) {
      int rows =
          term.kind() == Term.Kind.INTERCEPT ? 1 : term.predictors().map(Table::columns).orElse(0);
      boolean isLevel = Preparation.wholeIntercept(merged).filter(term::equals).isPresent();
      for (Duplicate source : sources) {
        for (int k = 0; k < rows; k++) {
          double value = values[offset + source.original() * rows + k];
          copied.add(isLevel ? source.toCopy(value) : source.slope() * value);
        }
      }
      offset += rows * width;
    }
    for (; offset < values.length; offset += width) {
      for (Duplicate source : sources) {
        copied.add(Math.hypot(source.slope() * values[offset + source.original()], source.error()));
      }
    }
    sink.accept(chain, copied.build().toArray());
  }
}
