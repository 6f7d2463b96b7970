<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>products</artifactId><version>1.0</version></parent>
  <artifactId>bnd</artifactId>
  <dependencies>
    <dependency><groupId>com.example</groupId><artifactId>base</artifactId><version>1.0</version></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId><artifactId>bnd-maven-plugin</artifactId><version>7.4.0</version>
        <executions><execution><goals><goal>bnd-process</goal></goals></execution></executions>
      </plugin>
    </plugins>
  </build>
</project>
