<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>shop</artifactId><version>${revision}</version></parent>
  <artifactId>groovy</artifactId>
  <properties>
    <maven.compiler.release/>
    <maven.compiler.source>11</maven.compiler.source>
    <maven.compiler.target>11</maven.compiler.target>
  </properties>
  <dependencies>
    <dependency><groupId>org.codehaus.groovy</groupId><artifactId>groovy</artifactId><version>3.0.8</version></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.8.1</version>
        <configuration><compilerId>groovy-eclipse-compiler</compilerId></configuration>
        <dependencies>
          <dependency><groupId>org.codehaus.groovy</groupId><artifactId>groovy-eclipse-compiler</artifactId><version>3.7.0</version></dependency>
          <dependency><groupId>org.codehaus.groovy</groupId><artifactId>groovy-eclipse-batch</artifactId><version>3.0.8-01</version></dependency>
        </dependencies>
      </plugin>
    </plugins>
  </build>
</project>
