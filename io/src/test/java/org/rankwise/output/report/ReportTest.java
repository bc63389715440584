package org.rankwise.output.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.Outcome;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Block;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Summary;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Modules;
import org.rankwise.model.Terms;
import org.rankwise.output.text.Json;
import org.rankwise.prior.Priors;

class ReportTest {
  private static final String MARKUP = "</script><img src=data: onerror=console.log(1)>";
  private static final Outcome DONE = new Outcome("map", true, 1, List.of());

  /** Shows a tooltip on every chart, and counts those that spell the markup out. */
  private static final String HOVER =
      """
      <script>
      const all = [...document.querySelectorAll('.chart')];
      all.forEach(element => echarts.getInstanceByDom(element).dispatchAction({type: 'showTip', seriesIndex: 0, dataIndex: 0}));
      document.body.dataset.spelled = [...document.querySelectorAll('.tip')].filter(tip => tip.textContent.includes('<img')).length;
      document.body.dataset.images = document.images.length;
      </script></body>
      """;

  @TempDir Path folder;

  @Test
  void everyChartIsDrawnAndNamesStayText() throws Exception {
    Rng rng = Rng.stream(1);
    DMatrixRMaj x = rng.normals(40, 2);
    DMatrixRMaj y = Matrices.scaled(rng.normals(40, 4), 0.2);
    Dense.addTimes(1, x, rng.normals(2, 4), y);
    Model model = Models.regression(marked(Table.of(x)), marked(Table.of(y)));
    Fit fit = Mcmc.gibbs().chains(2).warmup(30).draws(30).seed(1).fit(model);
    double[] places = {0, 1};
    Plot path =
        new Plot(MARKUP, MARKUP, MARKUP)
            .categories(List.of(MARKUP, "later"))
            .line(MARKUP, places, new double[] {1, Double.NaN})
            .estimates("band", places, List.of(new Summary(1, 1, 0, 2), new Summary(2, 1, 1, 3)))
            .mark("start", 1);
    String html =
        new Report(fit).html(List.of(MARKUP), List.of(new Section(MARKUP, MARKUP, List.of(path))));
    assertThat(texts(html, "h1")).containsExactly("The fit did not converge");
    assertThat(texts(html, "h2"))
        .containsSubsequence(
            "Warnings",
            "What to try next",
            "Mixing",
            "Spectrum",
            "Variance",
            "Coefficients",
            "Loadings",
            "Fit to the data");
    assertThat(bodyTag(Browser.open(html, folder)))
        .contains("data-drawn=\"" + charts(html).size() + "\"");
    // Without the page's policy, only the escaping stands between a name and the browser.
    String exposed =
        html.replaceFirst("<meta http-equiv[^>]*>", "").replaceFirst("</body>\n</html>", HOVER);
    assertThat(bodyTag(Browser.open(exposed, folder)))
        .contains("data-images=\"0\"")
        .containsPattern("data-spelled=\"[3-9]\"");
  }

  @Test
  void aPointEstimateOfRankZeroSaysSoAndShowsOnlyWhatApplies() {
    Model model = lowRank(Table.of(Rng.stream(2).normals(5, 3)));
    String html = report(model, new Factors(new DMatrixRMaj(5, 0), new DMatrixRMaj(3, 0)), 1);
    assertThat(texts(html, "h2"))
        .containsExactly("What to try next", "Learned parameters", "Fit to the data");
    assertThat(String.join(" ", texts(html, "li"))).contains("Rank 0", "no intervals");
    assertThat(texts(html, "figcaption")).containsExactly("Fitted against observed");
  }

  @Test
  void rankZeroOfRatingsIsNotCalledALackOfStructure() {
    Model model =
        Model.of(Table.of(Rng.stream(2).normals(5, 3)))
            .plus(Terms.lowRank("L", Priors.ratingFactors()));
    String html = report(model, new Factors(new DMatrixRMaj(5, 0), new DMatrixRMaj(3, 0)), 1);
    assertThat(html).contains("Weaker factors still enter").doesNotContain("no structure");
  }

  @Test
  void aBillionCellFitIsSampledAndItsTrueIntervalsCover() throws IOException {
    Rng rng = Rng.stream(3);
    Factors truth = new Factors(rng.normals(100_000, 2), rng.normals(10_000, 2));
    TableBuilder builder = Table.builder(numbered(100_000), numbered(10_000));
    for (int i = 0; i < 100_000; i++) {
      builder.add(i, i % 10_000, truth.entry(i, i % 10_000) + rng.normal());
    }
    String html = report(lowRank(builder.build()), truth, 2);
    assertThat(html.length()).isLessThan(2_000_000);
    assertThat(String.join(" ", texts(html, "p")))
        .contains("A random 1,500 of the 100,000", "in-sample");
    JsonNode charts = charts(html);
    JsonNode covered = charts.get(charts.size() - 1).get("layers").get(0);
    for (int k = 0; k < covered.get("x").size(); k++) {
      double claimed = covered.get("x").get(k).asDouble();
      assertThat(covered.get("y").get(k).asDouble())
          .isCloseTo(claimed, within(4 * Math.sqrt(claimed * (100 - claimed) / 1500)));
    }
  }

  @Test
  void thePolicyListsTheDigestOfEachScript() throws NoSuchAlgorithmException {
    Model model = lowRank(Table.of(Rng.stream(2).normals(5, 3)));
    String html = report(model, new Factors(new DMatrixRMaj(5, 0), new DMatrixRMaj(3, 0)), 1);
    String[] parts = html.split("<script>", -1);
    assertThat(parts).hasSize(3);
    for (String part : List.of(parts).subList(1, 3)) {
      byte[] script = part.substring(0, part.indexOf("</script>")).getBytes(StandardCharsets.UTF_8);
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(script);
      assertThat(parts[0]).contains("'sha256-" + Base64.getEncoder().encodeToString(digest) + "'");
    }
  }

  @Test
  void aBinnedTileKeepsItsLargestEntry() {
    DMatrixRMaj matrix = Matrices.filled(1, 300, 1);
    matrix.set(0, 3, -5);
    HeatMap map = new HeatMap("wide", List.of("row"), numbered(300), matrix);
    assertThat(map.title()).contains("binned", "1 × 2");
    assertThat(Json.compact(map.specification()))
        .contains("\"values\":[1.0,-5.0,1.0,", "\"2 … 3\"");
  }

  @Test
  void aModulesShareIsShownOnlyInItsOwnBlocks() throws IOException {
    Table block = Table.of(new double[][] {{10, -10}, {-10, 10}});
    Table linked = Block.link(List.of(new Block("up", "c", block), new Block("down", "c", block)));
    Model model = Models.linked(linked, List.of(Modules.of(List.of("down"), List.of("c"))));
    Factors half =
        new Factors(
            DMatrixRMaj.wrap(4, 1, new double[] {0, 0, 5, -5}),
            DMatrixRMaj.wrap(2, 1, new double[] {1, -1}));
    String html = report(model, half, 1);
    assertThat(charts(html).get(1).get("values")).hasToString("[null,25.0]");
    assertThat(texts(html, "figcaption")).contains("up", "down");
  }

  private static String report(Model model, Factors factors, int copies) {
    Table y = model.responses();
    double[] variances = Matrices.filled(y.rowSets().count(), y.columns(), 1).data;
    List<Draw> draws = Collections.nCopies(copies, new Draw(List.of(factors), variances));
    return new Report(new DrawFit(model, DONE, draws, draws)).html(List.of(), List.of());
  }

  private static Model lowRank(Table y) {
    return Model.of(y).plus(Terms.lowRank("L", Priors.factors()));
  }

  private static Table marked(Table table) {
    return table.withNames(
        table.rowNames(), table.columnNames().stream().map(name -> MARKUP + name).toList());
  }

  private static List<String> numbered(int count) {
    return IntStream.range(0, count).mapToObj(Integer::toString).toList();
  }

  private static List<String> texts(String html, String tag) {
    return Pattern.compile("<" + tag + ">([^<]*)</")
        .matcher(html)
        .results()
        .map(found -> found.group(1))
        .toList();
  }

  private static JsonNode charts(String html) throws IOException {
    return new ObjectMapper()
        .readTree(texts(html, "script type=\"application/json\" id=\"charts\"").get(0));
  }

  private static String bodyTag(String document) {
    int from = document.indexOf("<body");
    return document.substring(from, document.indexOf('>', from));
  }
}
