<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.promisewatch</groupId>
    <artifactId>promisewatch-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>monitor-dashboard-ui</artifactId>
  <name>PromiseWatch page</name>
  <description>The dashboard's static files, served by the starter and by the monitoring service.</description>

  <properties>
    <page.path>META-INF/promisewatch/ui</page.path>
    <!-- package.json names the same versions, for their type declarations. -->
    <htm.version>3.1.1</htm.version>
    <preact.version>10.28.0</preact.version>
    <uplot.version>1.6.30</uplot.version>
  </properties>

  <build>
    <resources>
      <resource>
        <directory>src/main/page</directory>
        <targetPath>${page.path}</targetPath>
        <excludes>
          <exclude>*.d.ts</exclude>
        </excludes>
      </resource>
    </resources>

    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.2.0</version>
        <!-- As dependencies of the plugin, the WebJars stay off the class path of applications. -->
        <dependencies>
          <dependency>
            <groupId>org.mvnpm</groupId>
            <artifactId>htm</artifactId>
            <version>${htm.version}</version>
          </dependency>
          <dependency>
            <groupId>org.webjars.npm</groupId>
            <artifactId>preact</artifactId>
            <version>${preact.version}</version>
          </dependency>
          <dependency>
            <groupId>org.webjars.npm</groupId>
            <artifactId>uplot</artifactId>
            <version>${uplot.version}</version>
          </dependency>
        </dependencies>
        <executions>
          <execution>
            <id>copy-libraries</id>
            <phase>generate-resources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <macrodef name="take">
                  <attribute name="from"/>
                  <attribute name="to"/>
                  <sequential>
                    <copy tofile="${project.build.outputDirectory}/@{to}" overwrite="true" encoding="UTF-8">
                      <javaresource name="META-INF/resources/@{from}"/>
                      <!-- The source maps are not shipped. -->
                      <filterchain>
                        <replaceregex pattern="^//# sourceMappingURL=.*" replace=""/>
                      </filterchain>
                    </copy>
                  </sequential>
                </macrodef>
                <take from="_static/htm/${htm.version}/dist/htm.umd.js" to="${page.path}/htm.min.js"/>
                <take from="_static/htm/${htm.version}/LICENSE" to="META-INF/licenses/htm.txt"/>
                <take from="webjars/preact/${preact.version}/dist/preact.umd.js" to="${page.path}/preact.min.js"/>
                <take from="webjars/preact/${preact.version}/hooks/dist/hooks.umd.js" to="${page.path}/hooks.min.js"/>
                <take from="webjars/preact/${preact.version}/LICENSE" to="META-INF/licenses/preact.txt"/>
                <take from="webjars/uplot/${uplot.version}/dist/uPlot.iife.min.js" to="${page.path}/uplot.min.js"/>
                <take from="webjars/uplot/${uplot.version}/dist/uPlot.min.css" to="${page.path}/uplot.min.css"/>
                <take from="webjars/uplot/${uplot.version}/LICENSE" to="META-INF/licenses/uplot.txt"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Biome on all JavaScript in the repository, tsc on its source. On unless -Dquick is given. -->
    <profile>
      <id>lint</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <id>check-javascript</id>
                <phase>verify</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <ant antfile="${project.basedir}/check-javascript.xml" dir="${project.basedir}/.."/>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
