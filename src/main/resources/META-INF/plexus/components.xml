<?xml version="1.0" encoding="UTF-8"?>
<!-- Maven before 3.9.6 cannot read annotations in Java 17 classes, and would pass over the extension in silence. -->
<component-set>
  <components>
    <component>
      <role>org.apache.maven.AbstractMavenLifecycleParticipant</role>
      <role-hint>gcs-cache</role-hint>
      <implementation>dev.gcscache.maven.extension.CacheExtension</implementation>
    </component>
    <component>
      <role>org.apache.maven.eventspy.EventSpy</role>
      <role-hint>gcs-cache-repository</role-hint>
      <implementation>dev.gcscache.maven.extension.RepositorySpy</implementation>
    </component>
    <component>
      <role>org.apache.maven.plugin.BuildPluginManager</role>
      <role-hint>gcs-cache</role-hint>
      <implementation>dev.gcscache.maven.extension.PluginManagerDecorator</implementation>
    </component>
    <component>
      <role>org.apache.maven.execution.MojoExecutionListener</role>
      <role-hint>gcs-cache</role-hint>
      <implementation>dev.gcscache.maven.extension.WarningListener</implementation>
    </component>
  </components>
</component-set>
