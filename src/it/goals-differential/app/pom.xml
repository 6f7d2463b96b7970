<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>shop</artifactId><version>${revision}</version></parent>
  <artifactId>app</artifactId>
  <dependencies>
    <dependency><groupId>com.example</groupId><artifactId>lib</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>com.vendor</groupId><artifactId>added${added}</artifactId><version>1</version></dependency>
    <dependency><groupId>com.vendor</groupId><artifactId>changing</artifactId><version>${vendor}</version></dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.14.5</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
  <build>
    <finalName>${project.artifactId}</finalName>
    <resources><resource><directory>src/main/resources</directory><filtering>true</filtering></resource></resources>
  </build>
</project>
