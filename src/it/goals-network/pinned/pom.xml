<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>shop</artifactId><version>1.0</version></parent>
  <artifactId>pinned</artifactId>
  <dependencies>
    <dependency><groupId>com.example</groupId><artifactId>docker</artifactId><version>1.0</version></dependency>
    <dependency><groupId>org.testcontainers</groupId><artifactId>testcontainers</artifactId><version>1.21.3</version></dependency>
  </dependencies>
</project>
