// It needs libraries and programs that .ci/plugins fetches. The property names a JDK 8.
System.getProperty('goals.jdk8') != null
