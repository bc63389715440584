package org.rankwise.cli.panel;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.options.Choices;
import org.rankwise.input.tables.DataFile;
import org.rankwise.input.tables.PanelRead;
import org.rankwise.panel.Panel;
import picocli.CommandLine.Option;

/** The options that name a panel's columns, and the units to keep. */
final class PanelColumns {
  /** The values of --date-order. */
  private enum DateOrder {
    DMY,
    MDY
  }

  @Option(
      names = "--unit",
      required = true,
      paramLabel = "COLUMN",
      description = "Who was observed.")
  String unit = "";

  @Option(
      names = "--time",
      required = true,
      paramLabel = "COLUMN",
      description = "When: numbers or dates.")
  String time = "";

  @Option(
      names = "--outcome",
      required = true,
      paramLabel = "COLUMN",
      description = "What was measured.")
  String outcome = "";

  @Option(
      names = "--treated",
      required = true,
      paramLabel = "COLUMN",
      description = "1 or TRUE while a unit is under treatment, and otherwise 0 or FALSE.")
  String treated = "";

  @Option(
      names = "--covariates",
      split = ",",
      paramLabel = "COLUMN",
      description = "Numeric columns that treatment does not affect.")
  List<String> covariates = new ArrayList<>();

  @Option(
      names = "--min-history",
      paramLabel = "N",
      description = "Leaves out treated units with fewer untreated outcomes.")
  @Nullable Integer minHistory;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      description = "Whether 01/02/2020 starts with the day. Needed only when a message asks.")
  @Nullable String dateOrder;

  PanelRead read(DataFile file) {
    Boolean dayFirst =
        dateOrder == null
            ? null
            : Choices.parse("--date-order", dateOrder, DateOrder.class) == DateOrder.DMY;
    return PanelRead.read(
        file.with(options -> options.dayFirst = dayFirst),
        unit,
        time,
        outcome,
        treated,
        covariates);
  }

  /** Returns the panel without the units that --min-history leaves out. */
  Panel kept(Panel whole) {
    return Choices.apply(whole, "--min-history", minHistory, Panel::minHistory);
  }
}
