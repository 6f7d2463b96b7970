<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>shop</artifactId><version>1.0</version></parent>
  <artifactId>skipping</artifactId>
  <dependencies>
    <dependency><groupId>com.example</groupId><artifactId>docker</artifactId><version>1.0</version></dependency>
    <dependency><groupId>org.testcontainers</groupId><artifactId>testcontainers</artifactId><version>2.0.3</version></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <environmentVariables>
            <DOCKER_HOST>tcp://127.0.0.1:${env.CLOSED_PORT}</DOCKER_HOST>
            <TESTCONTAINERS_CLIENT_PING_TIMEOUT>1</TESTCONTAINERS_CLIENT_PING_TIMEOUT>
          </environmentVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
