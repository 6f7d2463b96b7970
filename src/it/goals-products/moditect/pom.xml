<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>products</artifactId><version>1.0</version></parent>
  <artifactId>moditect</artifactId>
  <build>
    <plugins>
      <plugin>
        <groupId>org.moditect</groupId><artifactId>moditect-maven-plugin</artifactId><version>1.3.0.Final</version>
        <executions><execution><phase>package</phase><goals><goal>add-module-info</goal></goals></execution></executions>
        <configuration>
          <module><moduleInfo><name>words</name></moduleInfo></module>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
