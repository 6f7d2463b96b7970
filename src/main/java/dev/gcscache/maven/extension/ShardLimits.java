package dev.gcscache.maven.extension;

import dev.gcscache.goals.results.Shard;
import dev.gcscache.maven.model.LogReporter;
import dev.gcscache.maven.model.Phases;
import dev.gcscache.report.Outcome;
import dev.gcscache.report.OutcomeLog;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.slf4j.LoggerFactory;

/** Keeps a shard, which has seen only some tests, from publishing anything and from judging the whole. */
record ShardLimits(Shard shard, GoalTimes times) implements Interceptor {

    /** Whatever its phase. The other goals of the first plugin may install what the build itself needs. */
    private static final Pattern PUBLISHES = Pattern.compile(
            "maven-install-plugin:install|maven-deploy-plugin:.*|maven-site-plugin:(stage-)?deploy|nexus-staging-maven-plugin:.*|central-publishing-maven-plugin:.*");

    private static final Pattern USES_COVERAGE = Pattern.compile(
            "(jacoco|cobertura|clover|scoverage|kover|coveralls|sonar)-maven-plugin:(check.*|verify|report.*|sonar)");

    @Override
    public boolean covers(MavenProject project, MojoExecution execution) {
        return whyLeft(execution).isPresent() || nameOf(execution).equals("maven-failsafe-plugin:verify");
    }

    private static String nameOf(MojoExecution execution) {
        return execution.getArtifactId() + ":" + execution.getGoal();
    }

    private Optional<String> whyLeft(MojoExecution execution) {
        if (Phases.hasReached(execution, "install")
                || Phases.of(execution).equals("site-deploy")
                || PUBLISHES.matcher(nameOf(execution)).matches()) {
            return Optional.of(shard + " has run only some tests, and so installs and deploys nothing");
        }
        return USES_COVERAGE.matcher(nameOf(execution)).matches()
                ? Optional.of(shard + " has only a part of the coverage")
                : Optional.empty();
    }

    @Override
    public void around(Invocation invocation) {
        MojoExecution execution = invocation.execution();
        String because = whyLeft(execution).orElse(null);
        if (because == null) {
            // Failsafe's verdict on the classes that did run stands, but they may be none.
            TestPlugin.allowNoTests(execution.getConfiguration());
            invocation.proceed();
        } else {
            new OutcomeLog(
                            invocation.project().getArtifactId() + " " + MavenGoal.nameOf(execution),
                            new LogReporter(LoggerFactory.getLogger(ShardLimits.class), invocation.session()))
                    .andThen(times.readerFor(execution))
                    .accept(Outcome.Shared.left(because));
        }
    }
}
