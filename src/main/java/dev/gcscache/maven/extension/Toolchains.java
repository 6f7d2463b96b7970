package dev.gcscache.maven.extension;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.text.CacheException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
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

    /** The program of the JDK that a goal's parameter asks for, or else of the chosen one. */
    List<Path> java(GoalHost.Parameter asked) {
        Map<String, String> wanted = new HashMap<>();
        asked.values().forEach(value -> wanted.put(value.way().replaceFirst("^/", ""), value.text()));
        Stream<Toolchain> own =
                wanted.isEmpty() ? Stream.empty() : services.toolchains.getToolchains(session, "jdk", wanted).stream();
        return Stream.concat(own, chosen("jdk").stream())
                .limit(1)
                .flatMap(jdk -> Stream.ofNullable(jdk.findTool("java")))
                .map(Path::of)
                .toList();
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
