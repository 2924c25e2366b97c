<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>outside</groupId>
    <artifactId>apps</artifactId>
    <version>1</version>
  </parent>

  <!-- One source, built for each Boot version and web stack. -->
  <artifactId>boot</artifactId>
  <packaging>pom</packaging>

  <modules>
    <module>boot4-mvc-secured</module>
    <module>boot4-webflux</module>
    <module>boot4-webflux-secured</module>
    <module>boot4-no-web</module>
    <module>boot3-mvc-secured</module>
    <module>boot3-webflux-secured</module>
    <module>boot3-no-web</module>
    <module>boot32-mvc</module>
    <module>boot33-webflux</module>
    <module>boot34-mvc</module>
    <module>boot40-mvc</module>
    <module>boot4-log4j</module>
    <module>boot4-error-trackers</module>
    <module>boot4-existing</module>
  </modules>

  <properties>
    <boot.version>@spring-boot.version@</boot.version>
    <!-- The sources that need a dependency which the application does not have. -->
    <left.out>none</left.out>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.springframework.boot</groupId>
        <artifactId>spring-boot-dependencies</artifactId>
        <version>${boot.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>io.promisewatch</groupId>
      <artifactId>promise-spring-boot-starter</artifactId>
      <version>${promisewatch.version}</version>
    </dependency>
  </dependencies>

  <build>
    <sourceDirectory>../src</sourceDirectory>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <excludes>
            <exclude>${left.out}</exclude>
          </excludes>
        </configuration>
      </plugin>
      <plugin>
        <groupId>org.springframework.boot</groupId>
        <artifactId>spring-boot-maven-plugin</artifactId>
        <version>${boot.version}</version>
        <executions>
          <execution>
            <goals>
              <goal>repackage</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
