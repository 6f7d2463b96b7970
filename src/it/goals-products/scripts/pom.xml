<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>products</artifactId><version>1.0</version></parent>
  <artifactId>scripts</artifactId>
  <build>
    <plugins>
      <plugin>
        <groupId>org.apache.maven.plugins</groupId><artifactId>maven-antrun-plugin</artifactId><version>3.2.0</version>
        <executions><execution><phase>compile</phase><goals><goal>run</goal></goals></execution></executions>
        <configuration>
          <target><concat destfile="${project.build.directory}/joined.txt"><fileset dir="src/main/java"/></concat></target>
        </configuration>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId><artifactId>exec-maven-plugin</artifactId><version>3.6.4</version>
        <executions><execution><phase>process-classes</phase><goals><goal>java</goal></goals></execution></executions>
        <configuration>
          <mainClass>scripts.Writer</mainClass>
          <arguments><argument>${project.build.directory}/word.txt</argument></arguments>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
