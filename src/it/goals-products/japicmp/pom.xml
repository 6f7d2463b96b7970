<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>products</artifactId><version>1.0</version></parent>
  <artifactId>japicmp</artifactId>
  <dependencies>
    <dependency><groupId>com.example</groupId><artifactId>base</artifactId><version>1.0</version></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <groupId>com.github.siom79.japicmp</groupId><artifactId>japicmp-maven-plugin</artifactId><version>0.23.1</version>
        <executions><execution><goals><goal>cmp</goal></goals></execution></executions>
        <configuration>
          <oldVersion><dependency><groupId>org.opentest4j</groupId><artifactId>opentest4j</artifactId><version>1.3.0</version></dependency></oldVersion>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
