<?xml version="1.0" encoding="UTF-8"?>
<document xmlns="http://maven.apache.org/changes/2.0.0">
  <body><release version="1.0" date="2024-01-01" description="one"/></body>
</document>
