package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs every option that a reader's message advises. Isolated, as it replaces standard input. */
@Isolated
class ReadingAdviceTest {
  private static final String FIT = " --method soft-impute --lambda 1";
  private static final String ROWS = "p,1.5,2~q,3.5,5~r,5.5,6";
  private static final Pattern OPTION = Pattern.compile("--[a-z-]+");
  private static final String SURVEY = "id,age,q1,q2~p,99,99,2~q,30,1,3~r,41,2,5~s,52,4,4~t,35,3,1";

  @TempDir Path folder;
  private int runs;

  /**
   * Each case has a file, its options, and every remedy with the shape that it must give. A value
   * in brackets is the user's to supply; the rest must be in the message as it stands.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,a,b~name,kg,cm~" + ROWS + "||--header-rows 2>3 rows x 2;--skip 1>3 rows x 2",
        "id,a,b~,kg,kg~~,dry,dry~" + ROWS + "||--header-rows 4>3 rows x 2",
        "id,a,b~in kg,in cm~" + ROWS + "||--header-rows 2>3 rows x 2",
        "id,a,b~" + ROWS + "~~Mean,3.5~n,3~||--skip-last 2>3 rows x 2",
        "id,a,b~" + ROWS + "~,10.5,13||--skip-last 1>3 rows x 2",
        "id,a,b~" + ROWS + "~Total,10.5,13||--skip-last 1>3 rows x 2",
        "id,a,b~" + ROWS + "~Total,10.5,13~Mean,3.5~x,y|--skip-last 1|--skip-last 2>4 rows x 2",
        "id,a,b~" + ROWS + "~#s,1,2||--comments no>4 rows x 2",
        "id,a,b~" + ROWS + "~#4,1,2||--comments yes>3 rows x 2",
        "id,a,b~# 1,1.5,2~# 2,3.5,5||--comments no>2 rows x 2",
        "id,a,b~" + ROWS + "~`Big` one,1,2||--quotes no>4 rows x 2",
        "id,a,b~`s,1,2~" + ROWS + "||--quotes no>4 rows x 2",
        "id,a,b~`s,1,2~t`,3,4~" + ROWS + "||--quotes no>5 rows x 2;--quotes yes>4 rows x 2",
        "`Wet` plots~id,a,b~" + ROWS + "||--quotes no>3 rows x 2;--skip 1>3 rows x 2",
        "o,1.5~" + ROWS + "||--skip 1>3 rows x 2",
        "id,a,a~" + ROWS + "~s,1,1||--ignore 3>4 rows x 1",
        "id,a,b,~p,1.5,2,x~q,3.5,5,x~r,5.5,6,x||--ignore 4>3 rows x 2",
        "id,a,b,my note~p,1.5,2,ok~q,3.5,5,bad~r,5.5,6,ok||--ignore 4>3 rows x 2",
        "id,a,b~" + ROWS + "~p,1,2||--row-names no --ignore id>4 rows x 2",
        "id,a,b~" + ROWS + "~s,lost,2||--missing [lost]>4 rows x 2",
        "k,a,b~17,0.5,1~4,0.25,2~230,0.75,4||--row-names yes>3 rows x 2;--row-names no>3 rows x 3",
        "3,1,7,9~0.5,0.1,0.2,0.3~0.6,0.2,0.1,0.4||--header yes>2 rows x 4;--header no>3 rows x 4",
        "id\ta\tb~p\t1,234\t2~q\t5\t3||--decimal point>2 rows x 2;--decimal comma>2 rows x 2",
        "id,a,b~" + ROWS + "~s,`1,234`,2||--decimal point>4 rows x 2",
        "1,7,4~1,8,5~2,7,3~2,8,1~Total,,13|--long|--skip-last 1>4 values",
        "1-x-7-x-4~1-x-8-x-5~2-x-7-x-3~2-x-8-x-1|--long|--separator [-x-]>4 values",
        "u,i,t,rating~1,7,9,4~1,8,9,5~2,7,9,3~2,8,9,1|--long|--columns [u,i,rating]>4 values"
      })
  void everyRemedyWorks(String content, String given, String remedies) throws IOException {
    String command = "complete " + write("data.txt", content) + FIT;
    Run first = run(command + (given == null ? "" : " " + given));
    String said = first.err().replace(folder.toString(), "");
    OPTION
        .matcher(said)
        .results()
        .forEach(option -> assertThat(remedies).as(said).contains(option.group()));
    for (String remedy : remedies.split(";", -1)) {
      String[] parts = remedy.split(">", 2);
      assertThat(said).contains(parts[0].replaceAll(" \\[.*", ""));
      String form = "--long".equals(given) ? " --long " : " ";
      Run second = run(command + form + parts[0].replaceAll("[\\[\\]]", "")).succeeded();
      assertThat(second.out() + second.err()).contains(parts[1]);
    }
  }

  @Test
  void aCodeMayNameAColumnAFileOrBoth() throws IOException {
    String command = "complete " + write("survey.csv", SURVEY) + FIT + " --missing ";
    for (String code : List.of("q1=99", "q*=99", "q1:q2=99", "file=q1=99")) {
      Run run = run(command + code).succeeded();
      assertThat(run.out() + run.err()).contains("1 missing cell");
    }
    Run run = run(command + "file=99").succeeded();
    assertThat(run.out() + run.err()).contains("2 missing cells");
    run(command + "q7=99").refused("q7=99", "no column");
  }

  @Test
  void standardInputMayServeTwoRoles() {
    InputStream original = System.in;
    try {
      System.setIn(
          new ByteArrayInputStream(SURVEY.replace('~', '\n').getBytes(StandardCharsets.UTF_8)));
      String command = "regress --x - --y - --method nuclear --lambda 1 --missing q1=99";
      run(command).refused("--keep x=COLUMNS --keep y=COLUMNS");
      Run run = run(command + " --keep x=age --keep y=q*").succeeded();
      assertThat(run.out() + run.err()).contains("standard input: 5 rows x 2 columns, 1 missing");
    } finally {
      System.setIn(original);
    }
  }

  private Path write(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content.replace('~', '\n').replace('`', '"'));
  }

  private Run run(String command) {
    return Run.of(folder.resolve("out" + runs++), List.of(command.split(" ", -1)));
  }
}
