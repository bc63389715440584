package org.rankwise.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.Outcome;
import org.rankwise.core.family.CountDependent;
import org.rankwise.core.problem.CellLikelihoods;
import org.rankwise.core.problem.LikelihoodParameters;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.Preparation;
import org.rankwise.core.problem.Scope;
import org.rankwise.core.problem.TermShape;
import org.rankwise.core.screening.Duplicate;
import org.rankwise.core.screening.Twins;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.Fit;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Prior;

/**
 * Samples a model with each duplicated response merged into its original. Left apart, a factor fits
 * the pair exactly, their own noise variances fall to zero and the chains stick there.
 */
final class MergedCopies {
  private final Model model;
  private final Map<Integer, Duplicate> copies = new TreeMap<>();
  private final int[] kept;

  private MergedCopies(Model model) {
    this.model = model;
    if (treatsColumnsAlike() && IntStream.range(0, columns()).anyMatch(this::hasOwnNoise)) {
      new Twins(model)
          .columns().stream().filter(this::canMerge).forEach(own -> copies.put(own.copy(), own));
    }
    kept = IntStream.range(0, columns()).filter(j -> !copies.containsKey(j)).toArray();
  }

  /** Prepares a run that gives the whole model, in which a copy has its original's parameters. */
  static ModelRun run(Model model, Settings settings) {
    MergedCopies merger = new MergedCopies(model);
    if (merger.copies.isEmpty() || !merger.leavesRoomForRanks()) {
      return new ModelRun(model, settings, posterior -> posterior);
    }
    Settings own = settings.copy();
    if (settings.start != null) {
      own.start = merger.reduced(DrawFit.of(settings.start));
    }
    Model merged = merger.reduced(model);
    // Streamed draws are numbered by response, so leaving a copy out would renumber every later
    // one.
    List<Duplicate> sources = merger.sources();
    own.streamed =
        new DrawColumns(model, draw -> merger.mapped(List.of(draw), sources, merged).get(0));
    return new ModelRun(merged, own, merger::expanded);
  }

  /** Whatever else a model knows of a column, or learns for it, need not hold of its twin. */
  private boolean treatsColumnsAlike() {
    return model.weights().isEmpty()
        && model.offset().isEmpty()
        && !(model.likelihood() instanceof CellLikelihood)
        && !LikelihoodParameters.anyIn(model.likelihood())
        && model.terms().stream().allMatch(TermShape::isBasic)
        && hasBuiltInPriors();
  }

  private int columns() {
    return model.responses().columns();
  }

  /** A user's prior may know the number of responses, or treat each in its own way. */
  private boolean hasBuiltInPriors() {
    return model.terms().stream()
        .flatMap(term -> term.prior().stream())
        .filter(prior -> !(prior instanceof CountDependent))
        .flatMap(
            prior ->
                prior instanceof FactorPrior factors
                    ? Stream.of(prior, factors.rowSide(), factors.columnSide())
                    : Stream.of(prior))
        .allMatch(part -> part.getClass().getPackage().equals(Prior.class.getPackage()));
  }

  private boolean hasOwnNoise(int column) {
    Likelihood likelihood = model.likelihood().ofColumn(column);
    return likelihood.isLocationScale() && likelihood.noise().sharing() == Noise.Sharing.RESPONSE;
  }

  private boolean canMerge(Duplicate duplicate) {
    Partition sets = model.responses().columnSets();
    boolean hasLevels =
        Preparation.wholeIntercept(model)
            .filter(term -> term.prior().filter(FactorPrior.class::isInstance).isEmpty())
            .isPresent();
    return hasOwnNoise(duplicate.copy())
        && hasOwnNoise(duplicate.original())
        && sets.setOf(duplicate.copy()) == sets.setOf(duplicate.original())
        && (hasLevels || duplicate.isIdentity());
  }

  private boolean leavesRoomForRanks() {
    return model.terms().stream()
        .allMatch(
            term ->
                !(term.prior().orElse(null) instanceof FactorPrior factors)
                    || factors.rank().orElse(0)
                        <= Arrays.stream(kept)
                            .mapToObj(model.responses().columnSets()::setOf)
                            .filter(Scope.ofColumns(term, model.responses())::has)
                            .count());
  }

  private int placeOf(int column) {
    Duplicate duplicate = copies.get(column);
    return Arrays.binarySearch(kept, duplicate == null ? column : duplicate.original());
  }

  private Table mergedResponses() {
    Table y = model.responses();
    TableBuilder merged =
        Table.builder(y.rowNames(), Arrays.stream(kept).mapToObj(y.columnNames()::get).toList())
            .allowRepeats();
    int[] lastRowSeen = new int[kept.length];
    Arrays.fill(lastRowSeen, -1);
    // Within a row an original comes before its copies, which only fill its hole.
    y.forEach(
        (i, j, value) -> {
          Duplicate duplicate = copies.get(j);
          int place = placeOf(j);
          if (duplicate == null || lastRowSeen[place] < i) {
            merged.add(i, place, duplicate == null ? value : duplicate.toOriginal(value));
            lastRowSeen[place] = i;
          }
        });
    int[] sizes = new int[y.columnSets().count()];
    Arrays.stream(kept).forEach(j -> sizes[y.columnSets().setOf(j)]++);
    return merged.build().withSets(y.rowSets(), Partition.of(y.columnSets().names(), sizes));
  }

  private Model reduced(Model whole) {
    Model reduced =
        Model.of(mergedResponses())
            .scaling(whole.scaling())
            .likelihood(CellLikelihoods.ofColumns(whole.likelihood(), kept));
    for (Term term : whole.terms()) {
      reduced = reduced.plus(term);
    }
    return reduced;
  }

  private DrawFit reduced(DrawFit start) {
    List<Duplicate> sources =
        IntStream.range(0, kept.length).mapToObj(j -> new Duplicate(j, kept[j], 0, 1, 0)).toList();
    return new DrawFit(
        reduced(start.model()),
        outcome(start),
        mapped(start.lightDraws(), sources, start.model()),
        mapped(start.fullDraws(), sources, start.model()));
  }

  /** Returns each response as a copy of one of the merged model's. */
  private List<Duplicate> sources() {
    List<Duplicate> sources = new ArrayList<>();
    for (int j = 0; j < columns(); j++) {
      Duplicate own = copies.getOrDefault(j, new Duplicate(j, j, 0, 1, 0));
      sources.add(new Duplicate(j, placeOf(j), own.offset(), own.slope(), own.error()));
    }
    return sources;
  }

  private Posterior expanded(Posterior posterior) {
    DrawFit fit = DrawFit.of(posterior);
    List<Duplicate> sources = sources();
    return new SampledFit(
        model,
        outcome(fit),
        mapped(fit.lightDraws(), sources, fit.model()),
        mapped(fit.fullDraws(), sources, fit.model()),
        fit.runningMean().map(mean -> mappedCells(mean, sources)).orElse(null),
        posterior.samples());
  }

  private static Outcome outcome(Fit fit) {
    return new Outcome(fit.method(), fit.converged(), fit.seconds(), fit.warnings());
  }

  private static DMatrixRMaj mappedCells(DMatrixRMaj cells, List<Duplicate> sources) {
    DMatrixRMaj mapped = new DMatrixRMaj(cells.numRows, sources.size());
    for (int i = 0; i < cells.numRows; i++) {
      for (Duplicate source : sources) {
        mapped.set(i, source.copy(), source.toCopy(cells.get(i, source.original())));
      }
    }
    return mapped;
  }

  /** Returns draws of a model with their columns remade, each as a copy of one of the model's. */
  private List<Draw> mapped(List<Draw> draws, List<Duplicate> sources, Model from) {
    int intercept = Preparation.wholeIntercept(from).map(from.terms()::indexOf).orElse(-1);
    int width = from.responses().columns();
    List<String> names = model.responses().columnNames();
    List<Draw> mapped = new ArrayList<>();
    for (Draw draw : draws) {
      double[] variances = new double[draw.variances().length / width * sources.size()];
      for (int varianceIndex = 0; varianceIndex < variances.length; varianceIndex++) {
        Duplicate source = sources.get(varianceIndex % sources.size());
        double variance =
            draw.variances()[varianceIndex / sources.size() * width + source.original()];
        variances[varianceIndex] =
            source.slope() * source.slope() * variance + source.error() * source.error();
      }
      List<Factors> terms =
          IntStream.range(0, draw.terms().size())
              .mapToObj(t -> mappedTerm(draw.terms().get(t), sources, t == intercept))
              .toList();
      // Only the way back to the whole model is reported. A start needs no blocks.
      List<ParameterBlock> blocks =
          sources.size() < names.size()
              ? List.of()
              : draw.parameters().stream()
                  .map(block -> mappedBlock(block, sources, from.responses().columnNames(), names))
                  .toList();
      mapped.add(new Draw(terms, variances, blocks));
    }
    return mapped;
  }

  /** A block that differs by response is a term's sd or its mean. */
  private static ParameterBlock mappedBlock(
      ParameterBlock block, List<Duplicate> sources, List<String> merged, List<String> names) {
    if (!block.columnNames().equals(merged)) {
      return block;
    }
    boolean signed = block.name().endsWith(ParameterBlock.meanOf(""));
    double[] values =
        sources.stream()
            .mapToDouble(
                source ->
                    (signed ? source.slope() : Math.abs(source.slope()))
                        * block.at(0, source.original()))
            .toArray();
    return new ParameterBlock(block.name(), List.of(), names, values, block.monitored());
  }

  private static Factors mappedTerm(Factors factors, List<Duplicate> sources, boolean isLevel) {
    DMatrixRMaj right = new DMatrixRMaj(sources.size(), factors.right().numCols);
    for (Duplicate source : sources) {
      for (int k = 0; k < right.numCols; k++) {
        double value = factors.right().get(source.original(), k);
        right.set(source.copy(), k, isLevel ? source.toCopy(value) : source.slope() * value);
      }
    }
    return new Factors(factors.left(), right);
  }
}
