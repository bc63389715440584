package org.rankwise.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.param.ParamPair;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.rankwise.data.BadInputException;

/** A saved model: Spark's own metadata, and the Parquet tables fit, scales, rows and columns. */
final class ModelFiles {
  /**
   * Rises only if an older reader would misread a model. Readers ignore columns that they do not
   * know.
   */
  private static final int FORMAT = 1;

  private static final StructType FIT =
      StructType.fromDDL(
          "format INT, uid STRING, params MAP<STRING, STRING>, settings MAP<STRING, STRING>, centre DOUBLE, spread DOUBLE, rowKind STRING, rowCount LONG, columnKind STRING, columnCount LONG, rank INT, converged BOOLEAN, maxRhat DOUBLE, minEssBulk DOUBLE, iterations INT, warnings ARRAY<STRING>");

  private static final StructType SCALES =
      StructType.fromDDL("draw INT, noiseSd DOUBLE, rowEffectSd DOUBLE, columnSds ARRAY<DOUBLE>");

  private ModelFiles() {}

  /**
   * Writes the tables beside what {@code metadata} writes, by which a pipeline finds the reader.
   */
  static final class Writer extends MLWriter {
    private final BayesianCompletionModel model;
    private final FittedTable fitted;
    private final MLWriter metadata;

    Writer(BayesianCompletionModel model, FittedTable fitted, MLWriter metadata) {
      this.model = model;
      this.fitted = fitted;
      this.metadata = metadata;
    }

    @Override
    public void save(String path) throws IOException {
      // Overwriting deletes the folder first, and with it the draws of a model loaded from there.
      Path folder = new Path(path);
      folder = folder.getFileSystem(sc().hadoopConfiguration()).makeQualified(folder);
      for (String file : fitted.rows().table().inputFiles()) {
        if (new Path(URI.create(file)).toString().startsWith(folder + "/")) {
          throw new BadInputException(
              "This model reads its draws from " + path + ". Save it to another folder.");
        }
      }
      super.save(path);
    }

    @Override
    public void saveImpl(String path) {
      metadata.session(sparkSession()).saveImpl(path);
      fitted.rows().table().write().parquet(path + "/rows");
      fitted.columns().table().write().parquet(path + "/columns");
      List<Row> scales = new ArrayList<>();
      for (CellPredictor.Scales draw : fitted.predictor().scales()) {
        scales.add(
            RowFactory.create(scales.size(), draw.noiseSd(), draw.rowEffectSd(), draw.columnSds()));
      }
      sparkSession().createDataFrame(scales, SCALES).coalesce(1).write().parquet(path + "/scales");
      // Last, so that a save that was cut short is no model.
      sparkSession().createDataFrame(List.of(facts()), FIT).write().parquet(path + "/fit");
    }

    private Row facts() {
      FitReport report = fitted.report();
      Map<String, String> params =
          Schemas.defaults(model).stream()
              .map(ParamPair::param)
              .collect(Collectors.toMap(param -> param.name(), model::getOrDefault));
      return RowFactory.create(
          FORMAT,
          model.uid(),
          params,
          fitted.settings(),
          fitted.predictor().centre(),
          fitted.predictor().spread(),
          fitted.rows().kind(),
          fitted.rows().count(),
          fitted.columns().kind(),
          fitted.columns().count(),
          report.rank(),
          report.converged(),
          report.maxRhat(),
          report.minEssBulk(),
          report.iterations(),
          report.warnings());
    }
  }

  /** Reads the small tables at once, and the draws when they are used. */
  static final class Reader extends MLReader<BayesianCompletionModel> {
    @Override
    public BayesianCompletionModel load(String path) {
      Row fit = facts(path);
      List<CellPredictor.Scales> scales =
          sparkSession().read().schema(SCALES).parquet(path + "/scales").collectAsList().stream()
              .sorted(Comparator.comparingInt(draw -> draw.getInt(0)))
              .map(
                  draw ->
                      new CellPredictor.Scales(
                          draw.getDouble(1),
                          draw.getDouble(2),
                          draw.<Double>getList(3).stream()
                              .mapToDouble(Double::doubleValue)
                              .toArray()))
              .toList();
      FitReport report =
          new FitReport(
              fit.getAs("rank"),
              fit.getAs("converged"),
              fit.getAs("maxRhat"),
              fit.getAs("minEssBulk"),
              fit.getAs("iterations"),
              List.copyOf(fit.getList(fit.fieldIndex("warnings"))));
      BayesianCompletionModel model =
          new BayesianCompletionModel(
              fit.getAs("uid"),
              new FittedTable(
                  lines(path, "row", fit),
                  lines(path, "column", fit),
                  new CellPredictor(fit.getAs("centre"), fit.getAs("spread"), scales),
                  report,
                  Map.copyOf(fit.getJavaMap(fit.fieldIndex("settings")))));
      fit.<String, String>getJavaMap(fit.fieldIndex("params"))
          .forEach((name, value) -> model.set(model.getParam(name), value));
      return model;
    }

    private Row facts(String path) {
      Path table = new Path(path, "fit");
      try {
        if (!table.getFileSystem(sc().hadoopConfiguration()).exists(table)) {
          throw new BadInputException(
              path + " holds no completion model. Give the folder that its save method wrote.");
        }
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
      // Read alone, since another format may give the other columns other types.
      Object format =
          sparkSession().read().schema("format INT").parquet(table.toString()).first().get(0);
      if (!Objects.equals(format, FORMAT)) {
        throw new BadInputException(
            path
                + " is in format "
                + format
                + ", but this release reads format "
                + FORMAT
                + ". Load it with a later release of Rankwise.");
      }
      return sparkSession().read().schema(FIT).parquet(table.toString()).first();
    }

    private LineDraws lines(String path, String axis, Row fit) {
      return new LineDraws(
          sparkSession().read().schema(LineDraws.SCHEMA).parquet(path + "/" + axis + "s"),
          fit.getAs(axis + "Kind"),
          fit.getAs(axis + "Count"));
    }
  }
}
