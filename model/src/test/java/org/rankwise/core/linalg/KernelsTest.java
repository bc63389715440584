package org.rankwise.core.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs {@link KernelChecks} on plain Java, and on vectors of each width in JVMs of their own. */
class KernelsTest {
  private static final String AS_THE_LAUNCHERS_DO =
      "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED";

  @Test
  void plainJavaMeetsTheDefinitions() {
    KernelChecks.run(KernelChoice.SCALAR);
  }

  @ParameterizedTest
  @CsvSource({"2,false", "4,false", "8,false", "2,true", "4,true", "8,true"})
  void vectorsGiveTheSameBitsAndNoWarning(int lanes, boolean otherJdk) throws Exception {
    String home = otherJdk ? System.getenv("OTHER_JAVA_HOME") : System.getProperty("java.home");
    assumeTrue(home != null, "OTHER_JAVA_HOME names no second JDK.");
    assertThat(check(home, AS_THE_LAUNCHERS_DO, lanes)).isEmpty();
  }

  @Test
  void aLibrarysUserMayAddTheModule() throws Exception {
    assertThat(check(System.getProperty("java.home"), "--add-modules=jdk.incubator.vector", 4))
        .contains("incubator");
  }

  private static String check(String home, String option, int lanes)
      throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(home, "bin", "java").toString(),
            option,
            "-XX:TieredStopAtLevel=1",
            "-Drankwise.lanes=" + lanes,
            "-cp",
            System.getProperty("java.class.path"),
            KernelChecks.class.getName());
    builder.environment().keySet().removeIf(name -> name.matches(".*JAVA.*OPTIONS"));
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
