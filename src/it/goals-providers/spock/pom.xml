<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>all</artifactId><version>1.0</version></parent>
  <artifactId>spock</artifactId>
  <dependencies>
    <dependency><groupId>org.spockframework</groupId><artifactId>spock-core</artifactId><version>2.4-groovy-4.0</version><scope>test</scope></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.gmavenplus</groupId>
        <artifactId>gmavenplus-plugin</artifactId>
        <version>4.2.1</version>
        <executions><execution><goals><goal>compileTests</goal></goals></execution></executions>
      </plugin>
    </plugins>
  </build>
</project>
