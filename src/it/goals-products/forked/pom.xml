<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>products</artifactId><version>1.0</version></parent>
  <artifactId>forked</artifactId>
  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId><artifactId>exec-maven-plugin</artifactId><version>3.6.4</version>
        <executions><execution><phase>process-classes</phase><goals><goal>exec</goal></goals></execution></executions>
        <configuration>
          <executable>java</executable>
          <arguments><argument>-cp</argument><classpath/><argument>forked.Writer</argument><argument>target/word.txt</argument></arguments>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
