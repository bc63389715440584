<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.rankwise</groupId>
    <artifactId>rankwise-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>rankwise-spark</artifactId>
  <description>Fits and studies on an Apache Spark cluster</description>

  <properties>
    <spark.version>4.0.5</spark.version>
    <skipped.tags>slow</skipped.tags>
    <!-- Starting Spark costs more than a second JVM saves. -->
    <test.jvms>1</test.jvms>
  </properties>

  <!-- Not rankwise-io: its Jackson would clash with Spark's. -->
  <dependencies>
    <dependency>
      <groupId>org.rankwise</groupId>
      <artifactId>rankwise-inference</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-mllib_2.13</artifactId>
      <version>${spark.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- These tests are too short to repay the optimising compiler. -->
          <argLine>-XX:+UseParallelGC -Xmx2g -XX:TieredStopAtLevel=1 @src/test/jvm.options</argLine>
          <excludedGroups>${skipped.tags}</excludedGroups>
          <environmentVariables>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
          </environmentVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>slow-tests</id>
      <properties>
        <skipped.tags>none</skipped.tags>
      </properties>
    </profile>
    <!-- One jar for spark-submit, with all that Spark does not bring. -->
    <profile>
      <id>bundle</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-shade-plugin</artifactId>
            <version>3.6.2</version>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>shade</goal>
                </goals>
                <configuration>
                  <outputFile>${project.build.directory}/rankwise-spark-bundle.jar</outputFile>
                  <createDependencyReducedPom>false</createDependencyReducedPom>
                  <artifactSet>
                    <excludes>
                      <!-- Spark has the same version. -->
                      <exclude>org.apache.commons:commons-math3</exclude>
                    </excludes>
                  </artifactSet>
                  <filters>
                    <filter>
                      <artifact>*:*</artifact>
                      <excludes>
                        <exclude>**/module-info.class</exclude>
                        <exclude>META-INF/MANIFEST.MF</exclude>
                      </excludes>
                    </filter>
                  </filters>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
