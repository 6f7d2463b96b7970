<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>products</artifactId><version>1.0</version></parent>
  <artifactId>jacoco</artifactId>
  <dependencies>
    <dependency><groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId><version>5.14.5</version><scope>test</scope></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <groupId>org.jacoco</groupId><artifactId>jacoco-maven-plugin</artifactId><version>0.8.16</version>
        <executions><execution><goals><goal>prepare-agent</goal><goal>report</goal></goals></execution></executions>
        <configuration>
          <formats><format>CSV</format></formats>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
