package org.rankwise.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rankwise.input.Fixtures.show;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.dataset.PredictorEncoding;

class PredictorsTest {
  private static final String TRAINING =
      "id,dose,garage~p,1.5,None~q,2,Attached~r,3,Detached~s,4,None";

  @TempDir Path folder;

  @Test
  void textBecomesIndicators() throws IOException {
    InputFile file = Fixtures.text(folder, TRAINING);
    assertThat(show(file.predictors().table()))
        .isEqualTo(
            "[p, q, r, s] [dose, garage=Detached, garage=None] [1.5, 0.0, 1.0, 2.0, 0.0, 0.0, 3.0, 1.0, 0.0, 4.0, 0.0, 1.0]");
    assertThat(file.predictors().facts().get(0)).contains("baseline 'Attached'");
    assertThat(file.withoutBaseline().predictors().table().columnNames())
        .contains("garage=Attached");
    assertThat(file.categorical(List.of("dose")).predictors().table().columnNames())
        .startsWith("dose=2", "dose=3");
  }

  @Test
  void aMissingPredictorIsRefusedUnlessAllowed() throws IOException {
    InputFile file = Fixtures.text(folder, "id,dose,age~p,1.5,30~q,NA,41~r,3,52");

    assertThatThrownBy(file::predictors).hasMessageContainingAll("line 3", "'dose'");
    assertThat(file.allowMissingPredictors().predictors().table().observations()).isEqualTo(5);
  }

  @Test
  void aFirstColumnOfCategoriesIsNotRowNames() throws IOException {
    assertThat(show(Fixtures.text(folder, "sex,age~f,30~m,30~f,41").predictors().table()))
        .isEqualTo("[1, 2, 3] [sex=m, age] [0.0, 30.0, 1.0, 30.0, 0.0, 41.0]");
  }

  @Test
  void newRowsAreMatchedByNameAndEncodedAlike() throws IOException {
    PredictorEncoding encoding = Fixtures.text(folder, TRAINING).predictors().encoding();
    assertThat(
            show(
                Fixtures.text(folder, "who,garage,extra,dose~z,None,NA,7")
                    .predictors(encoding)
                    .table()))
        .isEqualTo("[z] [dose, garage=Detached, garage=None] [7.0, 0.0, 1.0]");
    assertThat(show(Fixtures.text(folder, "garage,dose~Attached,7").predictors(encoding).table()))
        .endsWith("[7.0, 0.0, 0.0]");
    assertThatThrownBy(() -> Fixtures.text(folder, "id,garage~z,None").predictors(encoding))
        .hasMessageContaining("absent: 'dose'");
    assertThatThrownBy(() -> Fixtures.text(folder, "id,dose,garage~z,1,Shed").predictors(encoding))
        .hasMessageContainingAll("line 2", "'Shed'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,dose~p,1~q,high~r,3|line 3, column 'dose': 'high' is not a number",
        "id,dose~p,$1~q,$1~r,$3|'$1' is not a number",
        "id,dose~p,1~q,~r,3|line 3, column 'dose': the predictor is missing",
        "id,sex,age~p,f,1~q,NA,2~r,m,3|line 3, column 'sex': the predictor is missing",
        "id,n,note~p,1,a~q,1,b~r,1,c~s,1,d~t,1,e~u,1,f|--ignore"
      })
  void refusesAndSaysWhere(String content, String message) throws IOException {
    assertThatThrownBy(Fixtures.text(folder, content)::predictors).hasMessageContaining(message);
  }

  @Test
  void declaredCategoriesAreNeverTakenForRowNames() throws IOException {
    InputFile file =
        Fixtures.text(folder, "site,dose~1,0.5~2,1.5~3,2.5~1,3.5").categorical(List.of("site"));
    assertThat(file.predictors().table().columnNames()).containsExactly("site=2", "site=3", "dose");
    assertThatThrownBy(() -> file.ignore(List.of("site")).predictors())
        .hasMessageContaining("one role");
  }
}
