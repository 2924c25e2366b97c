<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>outside</groupId>
    <artifactId>boot</artifactId>
    <version>1</version>
  </parent>

  <!-- An application that never mentions the API, with the agent as a dependency. -->
  <artifactId>boot4-existing</artifactId>

  <properties>
    <maven.test.skip>false</maven.test.skip>
    <!-- One of its tests is meant to fail. ExistingApplicationIT reads the results. -->
    <maven.test.failure.ignore>true</maven.test.failure.ignore>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-web</artifactId>
    </dependency>
    <dependency>
      <groupId>io.promisewatch</groupId>
      <artifactId>promise-agent</artifactId>
      <version>${promisewatch.version}</version>
      <scope>runtime</scope>
    </dependency>

    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-test</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.promisewatch</groupId>
      <artifactId>promise-test</artifactId>
      <version>${promisewatch.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <sourceDirectory>src/main/java</sourceDirectory>
  </build>
</project>
