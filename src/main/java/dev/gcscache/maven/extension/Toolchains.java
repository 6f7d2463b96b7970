package dev.gcscache.maven.extension;

import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.text.CacheException;
import java.lang.reflect.Method;
import java.util.Optional;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.execution.scope.internal.MojoExecutionScope;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.project.MavenProject;
import org.apache.maven.toolchain.Toolchain;

/** The toolchains that an earlier goal has chosen for a module. */
record Toolchains(MavenSession session, MavenProject project, MavenServices services) {
    /** Maven 4 answers only inside the scope of an execution, which it has yet to open for the goal. */
    Optional<Toolchain> chosen(String type) {
        MojoExecutionScope scope = services.scope;
        scope.enter();
        try {
            try {
                seedProjectOfMaven4(scope);
                return Optional.ofNullable(services.toolchains.getToolchainFromBuildContext(type, session));
            } finally {
                scope.exit();
            }
        } catch (ReflectiveOperationException | MojoExecutionException e) {
            throw new CacheException("Maven does not tell its toolchain: " + CacheException.reason(e), e);
        }
    }

    private void seedProjectOfMaven4(MojoExecutionScope scope) throws ReflectiveOperationException {
        Method newApi;
        try {
            newApi = MavenSession.class.getMethod("getSession");
        } catch (NoSuchMethodException maven3) {
            return;
        }
        Object api = newApi.invoke(session);
        Method convert = api.getClass().getMethod("getProject", MavenProject.class);
        seed(scope, convert.getReturnType(), convert.invoke(api, project));
    }

    private static <T> void seed(MojoExecutionScope scope, Class<T> type, Object value) {
        scope.seed(type, type.cast(value));
    }
}
