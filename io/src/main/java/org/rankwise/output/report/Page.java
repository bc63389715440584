package org.rankwise.output.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.rankwise.core.draws.Lazy;
import org.rankwise.model.Term;
import org.rankwise.output.Version;
import org.rankwise.output.text.Json;

/**
 * The HTML of a report. Text enters only through {@link #element}, or as JSON that is never run.
 * The page's policy lets nothing load, and no script run but our two.
 */
final class Page {
  private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";

  /** The digest of that library, which is too long to work out in every run. */
  private static final String ECHARTS_DIGEST =
      "sha256-up/VQ00XWfwfCN9hDtxDmZk9PgDVs83dQvTPRnWK0p4=";

  private static final String ZRENDER = "/META-INF/resources/webjars/zrender/5.3.1/";

  private static final Supplier<Scripts> SCRIPTS = new Lazy<>(Scripts::read);

  private final StringBuilder body = new StringBuilder();
  private final List<Map<String, Object>> charts = new ArrayList<>();

  /** The two scripts as they end the page, and their digests as its policy lists them. */
  record Scripts(String html, String digests) {
    static Scripts read() {
      String library = resource(ECHARTS + "dist/echarts.min.js");
      String drawing = resource("report.js");
      return new Scripts(
          "<script>" + library + "</script>\n<script>" + drawing + "</script>\n</body>\n</html>\n",
          "'" + ECHARTS_DIGEST + "' '" + digest(drawing) + "'");
    }
  }

  static Scripts scripts() {
    return SCRIPTS.get();
  }

  void verdict(Opening findings, List<String> warnings) {
    body.append(findings.sound() ? "<header class=\"good\">\n" : "<header class=\"bad\">\n");
    element("h1", findings.headline());
    body.append("<dl>\n");
    findings
        .facts()
        .forEach(
            (heading, fact) -> {
              element("dt", heading);
              element("dd", fact);
            });
    body.append("</dl>\n");
    list("Warnings", warnings);
    list("What to try next", findings.nextSteps());
    body.append("</header>\n<noscript><p>The charts need JavaScript.</p></noscript>\n");
  }

  void section(Section section) {
    if (section.charts().isEmpty() && section.table().isEmpty()) {
      return;
    }
    body.append("<section>\n");
    element("h2", section.title());
    element("p", section.text());
    body.append("<div class=\"charts\">\n");
    for (Chart chart : section.charts()) {
      body.append("<figure>");
      element("figcaption", chart.title());
      body.append("<div class=\"chart\"></div></figure>\n");
      charts.add(chart.specification());
    }
    body.append("</div>");
    table(section.table());
    body.append("</section>\n");
  }

  /** Ends the page with the model and the licences of what it embeds, and returns it. */
  String finish(List<Term> terms) {
    body.append("<footer>");
    if (!terms.isEmpty()) {
      body.append("<details>\n");
      element("summary", "The model");
      terms.forEach(term -> element("p", term.toString()));
      body.append("</details>");
    }
    body.append("<details>\n");
    element(
        "summary",
        "Written by Rankwise "
            + Version.current()
            + ". Charts by Apache ECharts, under these licences");
    for (String notice :
        List.of(
            ECHARTS + "NOTICE",
            ECHARTS + "LICENSE",
            ECHARTS + "licenses/LICENSE-d3",
            ZRENDER + "LICENSE")) {
      element("pre", resource(notice));
    }
    body.append("</details></footer>\n");
    Scripts scripts = scripts();
    return """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src %s">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>Rankwise report</title>
        <style>%s</style>
        </head>
        <body>
        %s<script type="application/json" id="charts">%s</script>
        """
        .formatted(
            scripts.digests(),
            resource("report.css"),
            body,
            Json.compact(charts).replace("<", "\\u003c"))
        .concat(scripts.html());
  }

  private void table(List<List<String>> lines) {
    if (!lines.isEmpty()) {
      body.append("<div class=\"table\"><table>\n");
      for (int at = 0; at < lines.size(); at++) {
        body.append("<tr>");
        for (String cell : lines.get(at)) {
          element(at == 0 ? "th" : "td", cell);
        }
        body.append("</tr>\n");
      }
      body.append("</table></div>");
    }
  }

  private void list(String heading, List<String> items) {
    if (!items.isEmpty()) {
      element("h2", heading);
      body.append("<ul>\n");
      items.forEach(item -> element("li", item));
      body.append("</ul>\n");
    }
  }

  private void element(String tag, String text) {
    body.append('<').append(tag).append('>');
    body.append(text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"));
    body.append("</").append(tag).append(">\n");
  }

  private static String resource(String name) {
    // A class sees only its own module's resources, and the library's are in another jar.
    try (InputStream in =
        name.startsWith("/")
            ? Page.class.getClassLoader().getResourceAsStream(name.substring(1))
            : Page.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IllegalStateException("The class path lacks " + name);
      }
      // Browsers read every line end as LF before they take a script's digest.
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static String digest(String script) {
    try {
      byte[] hash =
          MessageDigest.getInstance("SHA-256").digest(script.getBytes(StandardCharsets.UTF_8));
      return "sha256-" + Base64.getEncoder().encodeToString(hash);
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
