<?xml version="1.0" encoding="UTF-8"?>
<extensions>
  <extension>
    <groupId>dev.gcscache</groupId>
    <artifactId>gcs-cache-maven-plugin</artifactId>
    <version>@project.version@</version>
  </extension>
</extensions>
