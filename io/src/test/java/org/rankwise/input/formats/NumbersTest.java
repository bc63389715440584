package org.rankwise.input.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class NumbersTest {
  @Test
  void whatResemblesANumberIsWhatItsGrammarMatches() {
    Pattern grammar = Pattern.compile("[+\u2212-]?[.,]?\\d[\\d.,'\u00a0\u202f]*([eE][+-]?\\d+)?");
    String alphabet = "001199+-\u2212.,'\u00a0\u202feE x\u0663";
    Random random = new Random(1);
    for (int trial = 0; trial < 50_000; trial++) {
      StringBuilder text = new StringBuilder();
      random.ints(trial % 7, 0, alphabet.length()).forEach(k -> text.append(alphabet.charAt(k)));
      assertThat(Numbers.resemblesNumber(text.toString()))
          .as("%s", text)
          .isEqualTo(grammar.matcher(text).matches());
    }
  }
}
