<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>products</artifactId><version>1.0</version></parent>
  <artifactId>shade</artifactId>
  <dependencies>
    <dependency><groupId>com.example</groupId><artifactId>base</artifactId><version>1.0</version></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <groupId>org.apache.maven.plugins</groupId><artifactId>maven-shade-plugin</artifactId><version>3.6.0</version>
        <executions><execution><goals><goal>shade</goal></goals></execution></executions>
        <configuration>
          <filters><filter><artifact>com.example:base</artifact><excludes><exclude>META-INF/MANIFEST.MF</exclude></excludes></filter></filters>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
