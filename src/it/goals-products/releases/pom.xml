<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>products</artifactId><version>1.0</version></parent>
  <artifactId>releases</artifactId>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration><release>11</release></configuration>
        <executions>
          <execution>
            <id>newer</id>
            <goals><goal>compile</goal></goals>
            <configuration>
              <release>17</release>
              <multiReleaseOutput>true</multiReleaseOutput>
              <compileSourceRoots><root>${project.basedir}/src/main/java17</root></compileSourceRoots>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
