<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>products</artifactId><version>1.0</version></parent>
  <artifactId>gmavenplus</artifactId>
  <dependencies>
    <dependency><groupId>org.apache.groovy</groupId><artifactId>groovy</artifactId><version>4.0.29</version></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.gmavenplus</groupId><artifactId>gmavenplus-plugin</artifactId><version>4.2.1</version>
        <executions><execution><goals><goal>addSources</goal><goal>generateStubs</goal><goal>compile</goal><goal>removeStubs</goal></goals></execution></executions>
      </plugin>
    </plugins>
  </build>
</project>
