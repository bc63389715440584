package org.rankwise.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rankwise.cli.options.Heading;
import org.rankwise.method.catalogue.MethodCatalogue;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Lists a command's own options, and then the others under their {@link Heading}s, and any methods.
 */
final class OptionHelp implements IHelpSectionRenderer {
  @Override
  public String render(Help help) {
    Map<String, List<OptionSpec>> groups = new LinkedHashMap<>();
    gather(help.commandSpec(), groups);
    List<OptionSpec> own = new ArrayList<>(help.commandSpec().options());
    groups.values().forEach(own::removeAll);
    StringBuilder text = new StringBuilder(help.optionListExcludingGroups(own));
    groups.forEach(
        (heading, options) ->
            text.append("%n%s:%n".formatted(heading))
                .append(help.optionListExcludingGroups(options)));
    Set<String> methods = MethodCatalogue.of(help.commandSpec().name()).keySet();
    if (!methods.isEmpty()) {
      text.append(
          help.createHeading(
              "%nMethods: "
                  + String.join(", ", methods)
                  + ". 'rankwise methods' describes them.%n"));
    }
    return text.toString();
  }

  private static void gather(CommandSpec command, Map<String, List<OptionSpec>> groups) {
    for (CommandSpec mixin : command.mixins().values()) {
      Heading heading = mixin.userObject().getClass().getAnnotation(Heading.class);
      if (heading == null) {
        gather(mixin, groups);
      } else {
        groups
            .computeIfAbsent(heading.value(), unseen -> new ArrayList<>())
            .addAll(mixin.options());
      }
    }
  }
}
