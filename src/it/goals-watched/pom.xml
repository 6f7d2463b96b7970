<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>com.example</groupId>
  <artifactId>shop</artifactId>
  <version>1.0</version>
  <packaging>pom</packaging>
  <modules>
    <module>parent</module>
    <module>checked-a</module>
    <module>checked-b</module>
    <module>openapi</module>
    <module>javadoc</module>
    <module>sourcepath</module>
    <module>processor</module>
    <module>processed</module>
    <module>processed-forked</module>
    <module>vendored</module>
    <module>joined-a</module>
    <module>joined-b</module>
    <module>program</module>
    <module>connection</module>
  </modules>
</project>
