<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>products</artifactId><version>1.0</version></parent>
  <artifactId>cyclonedx</artifactId>
  <properties><project.build.outputTimestamp>2020-01-01T00:00:00Z</project.build.outputTimestamp></properties>
  <dependencies>
    <dependency><groupId>org.opentest4j</groupId><artifactId>opentest4j</artifactId><version>1.3.0</version></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <groupId>org.cyclonedx</groupId><artifactId>cyclonedx-maven-plugin</artifactId><version>2.9.2</version>
        <executions><execution><goals><goal>makeBom</goal></goals></execution></executions>
        <configuration>
          <includeBomSerialNumber>false</includeBomSerialNumber>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
