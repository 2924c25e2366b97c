<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.promisewatch</groupId>
    <artifactId>promisewatch-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>promise-core</artifactId>
  <name>PromiseWatch core</name>
  <description>The promise, its combinators and the monitor.</description>

  <properties>
    <maven.source.skip>false</maven.source.skip>
    <maven.javadoc.skip>false</maven.javadoc.skip>
    <!-- The tests stand for an application, so they stay outside of the module. -->
    <surefire.useModulePath>false</surefire.useModulePath>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
    </dependency>
    <!-- For @GuardedBy, which Error Prone checks. Nothing needs it at run time. -->
    <dependency>
      <groupId>com.google.errorprone</groupId>
      <artifactId>error_prone_annotations</artifactId>
      <version>${errorprone-annotations.version}</version>
      <scope>provided</scope>
    </dependency>

    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>${junit.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-tree</artifactId>
      <version>${asm.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <useModulePath>false</useModulePath>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <includes>
                <include>io/promisewatch/support/**</include>
              </includes>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <forkCount>2</forkCount>
        </configuration>
      </plugin>
      <!-- Mutation testing, on demand. -->
      <plugin>
        <groupId>org.pitest</groupId>
        <artifactId>pitest-maven</artifactId>
        <version>1.30.2</version>
        <dependencies>
          <dependency>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-junit5-plugin</artifactId>
            <version>1.2.3</version>
          </dependency>
        </dependencies>
        <configuration>
          <threads>2</threads>
          <timeoutConstant>1500</timeoutConstant>
          <outputFormats>HTML,CSV</outputFormats>
          <targetClasses>
            <class>io.promisewatch.Adoption</class>
            <class>io.promisewatch.Node</class>
            <class>io.promisewatch.SourceNode</class>
            <class>io.promisewatch.StepNode*</class>
            <class>io.promisewatch.internal.schedule.Turn</class>
            <class>io.promisewatch.monitor.internal.store.IncidentStore</class>
            <class>io.promisewatch.monitor.internal.tracking.*</class>
            <class>io.promisewatch.monitor.internal.report.RejectionDetails</class>
            <class>io.promisewatch.monitor.internal.report.Fingerprinter</class>
          </targetClasses>
          <targetTests>io.promisewatch.*Test</targetTests>
          <!-- These fork a JVM, which would not have the mutant, or take seconds for each. -->
          <excludedTestClasses>
            <class>io.promisewatch.flow.*</class>
            <class>io.promisewatch.interop.*</class>
            <class>*.ArchitectureTest</class>
            <class>*.ArgumentsTest</class>
            <class>*.CombinatorCrossTest</class>
            <class>*.ExitTest</class>
            <class>*.ModelTest</class>
            <class>*.ScaleTest</class>
            <class>*.SchedulerRulesTest</class>
            <class>*.StageDifferentialTest</class>
            <class>*.StormTest</class>
            <class>*.TimeTest</class>
            <class>*.UnloadingTest</class>
          </excludedTestClasses>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Other modules depend on the test-jar even where no test is compiled, and the benchmarks need this class. -->
    <profile>
      <id>without-tests</id>
      <activation>
        <property>
          <name>maven.test.skip</name>
          <value>true</value>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <skip>false</skip>
              <testIncludes>**/support/ChildProcess.java</testIncludes>
            </configuration>
          </plugin>
          <plugin>
            <artifactId>maven-jar-plugin</artifactId>
            <configuration>
              <skip>false</skip>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
