package dev.gcscache.maven.extension;

import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.text.CacheException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/** Asks Maven what it would run. */
record Plans(MavenSession session, MavenServices services) {
    /** The module's executions for these goals and phases, with those of forks. Throws if Maven cannot tell. */
    List<MojoExecution> of(MavenProject project, List<String> tasks) {
        MavenSession there = session.clone();
        there.setCurrentProject(project);
        try {
            return services
                    .executor
                    .calculateExecutionPlan(there, tasks.toArray(String[]::new))
                    .getMojoExecutions()
                    .stream()
                    .flatMap(goal -> withForks(goal, SessionState.idOf(project) + ":"))
                    .toList();
        } catch (Exception e) {
            throw new CacheException(
                    "Cannot tell the goals of " + project.getArtifactId() + ": " + CacheException.reason(e), e);
        }
    }

    private static Stream<MojoExecution> withForks(MojoExecution goal, String module) {
        return Stream.concat(
                goal.getForkedExecutions().entrySet().stream()
                        .filter(fork -> fork.getKey().startsWith(module))
                        .flatMap(fork -> fork.getValue().stream())
                        .flatMap(forked -> withForks(forked, module)),
                Stream.of(goal));
    }
}
