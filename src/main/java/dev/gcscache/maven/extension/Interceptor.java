package dev.gcscache.maven.extension;

import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.project.MavenProject;

/** Stands between Maven and other plugins' executions. {@link Hooks} brings them to it. */
public interface Interceptor {
    /** Asked about every execution, so it must be cheap. */
    boolean covers(MavenProject project, MojoExecution execution);

    /** Calls {@link Invocation#proceed}, or does something in its place. */
    void around(Invocation invocation) throws MojoFailureException;
}
