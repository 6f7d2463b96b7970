<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>shop</artifactId><version>1.0</version></parent>
  <artifactId>settings</artifactId>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution><id>default-test</id><phase>none</phase></execution>
          <execution>
            <id>named</id>
            <goals><goal>test</goal></goals>
            <configuration>
              <environmentVariables><CI_MODE>quick</CI_MODE><TZ>UTC</TZ></environmentVariables>
              <reportNameSuffix>fast</reportNameSuffix>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
