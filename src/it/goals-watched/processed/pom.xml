<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>parent</artifactId><version>1.0</version><relativePath>../parent</relativePath></parent>
  <artifactId>processed</artifactId>
  <dependencies>
    <dependency><groupId>com.example</groupId><artifactId>processor</artifactId><version>1.0</version></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessors><annotationProcessor>demo.Copier</annotationProcessor></annotationProcessors>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
