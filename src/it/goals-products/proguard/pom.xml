<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>products</artifactId><version>1.0</version></parent>
  <artifactId>proguard</artifactId>
  <build>
    <plugins>
      <plugin>
        <groupId>com.github.wvengen</groupId><artifactId>proguard-maven-plugin</artifactId><version>2.7.0</version>
        <executions><execution><goals><goal>proguard</goal></goals></execution></executions>
        <configuration>
          <options><option>-dontwarn</option><option>-keep public class * { public *; }</option></options>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
