<configuration>
  <include resource="org/springframework/boot/logging/logback/base.xml"/>
</configuration>
