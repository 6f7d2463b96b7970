<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>shards</artifactId><version>1.0</version></parent>
  <artifactId>units</artifactId>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration><includes><include>shared/*Test.java</include></includes></configuration>
        <executions>
          <execution>
            <id>ordered</id>
            <goals><goal>test</goal></goals>
            <configuration><includes><include>**/*Step.java</include></includes><runOrder>alphabetical</runOrder></configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
