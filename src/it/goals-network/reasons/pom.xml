<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>shop</artifactId><version>1.0</version></parent>
  <artifactId>reasons</artifactId>
  <dependencies>
    <dependency><groupId>com.example</groupId><artifactId>docker</artifactId><version>1.0</version></dependency>
    <dependency><groupId>org.testcontainers</groupId><artifactId>testcontainers</artifactId><version>2.0.3</version></dependency>
    <dependency><groupId>io.netty</groupId><artifactId>netty-transport-native-epoll</artifactId><version>4.2.9.Final</version><classifier>linux-x86_64</classifier></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution><id>default-test</id><phase>none</phase></execution>
          <execution><id>loud</id><goals><goal>test</goal></goals></execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
