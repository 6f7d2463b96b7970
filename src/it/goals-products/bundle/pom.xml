<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>products</artifactId><version>1.0</version></parent>
  <artifactId>bundle</artifactId>
  <dependencies>
    <dependency><groupId>com.example</groupId><artifactId>base</artifactId><version>1.0</version></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <groupId>org.apache.felix</groupId><artifactId>maven-bundle-plugin</artifactId><version>6.0.2</version>
        <executions><execution><goals><goal>bundle</goal></goals></execution></executions>
        <configuration>
          <classifier>osgi</classifier>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
