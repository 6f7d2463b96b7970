package dev.gcscache.maven.extension;

import static java.util.Objects.requireNonNull;

import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.PluginConfigurationException;
import org.apache.maven.plugin.PluginManagerException;
import org.apache.maven.project.MavenProject;

/**
 * Another plugin's execution whose turn has come. Its dependencies are resolved, and Maven has announced it.
 *
 * @param runner runs it without any interceptor
 */
public record Invocation(
        MavenSession session, MavenProject project, MojoExecution execution, BuildPluginManager runner) {
    /** Carries the other plugin's failure through the interceptor. */
    private static final class Failed extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Failed(Exception cause) {
            super(cause);
        }
    }

    /** Runs the execution. Its failure is thrown unchecked, and reaches Maven as the plugin's own. */
    public void proceed() {
        try {
            runner.executeMojo(session, execution);
        } catch (MojoFailureException
                | MojoExecutionException
                | PluginConfigurationException
                | PluginManagerException e) {
            throw new Failed(e);
        }
    }

    public void passTo(Interceptor interceptor) throws MojoExecutionException, MojoFailureException {
        try {
            interceptor.around(this);
        } catch (Failed failed) {
            Throwable cause = requireNonNull(failed.getCause());
            if (cause instanceof MojoFailureException failure) {
                throw failure;
            }
            throw cause instanceof MojoExecutionException error
                    ? error
                    : new MojoExecutionException(cause.getMessage(), cause);
        }
    }
}
