package dev.gcscache.maven.extension;

import dev.gcscache.goals.GoalCache;
import dev.gcscache.goals.rules.Misfit;
import dev.gcscache.goals.rules.Rule;
import dev.gcscache.goals.rules.Rules;
import dev.gcscache.inputs.Places;
import dev.gcscache.maven.model.Failures;
import dev.gcscache.maven.model.Listeners;
import dev.gcscache.maven.model.LogReporter;
import dev.gcscache.maven.model.MavenBuild;
import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.maven.model.ThisPlugin;
import dev.gcscache.session.Build;
import dev.gcscache.settings.GoalSettings;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.maven.MavenExecutionException;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.PluginContainer;
import org.apache.maven.model.Profile;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.project.MavenProject;
import org.slf4j.LoggerFactory;

/** Takes each execution that has a rule through the cache of goals. */
public record RuleCaches(GoalCache cache, GoalTimes times, MavenSession session, MavenServices services)
        implements Interceptor {
    private static final String STARTED = "cache goals";

    /** Call before Maven reads the poms, so that the indexes arrive meanwhile. Does nothing unless the cache is on. */
    public static void open(MavenSession session, MavenServices services) throws MavenExecutionException {
        if (PluginManagerDecorator.isInUse(services)
                && SessionState.of(session).isFirst(STARTED)
                && !ThisPlugin.isUpkeep(session.getGoals())) {
            try {
                EarlySettings early = EarlySettings.of(session, services);
                Build build = early.build(session, services, SessionState.resources(session), RuleCaches.class);
                GoalSettings.read(early.properties(), build).ifPresent(request -> {
                    Rules rules = Rules.read(early.top(session));
                    SessionState.of(session).local(GoalCache.class, () -> new GoalCache(request, rules, build));
                });
            } catch (CacheException e) {
                throw Failures.ofBuild(e);
            }
        }
    }

    /** Call when the poms have been read. */
    public static void install(MavenSession session, MavenServices services) {
        GoalCache cache = SessionState.of(session).findLocal(GoalCache.class).orElse(null);
        if (cache == null) {
            warnIfAskedFor(session);
            return;
        }
        cache.expect(session.getProjects().stream().map(SessionState::idOf).toList());
        Path top = EarlySettings.of(session, services).top(session);
        // A build that sees only some of the poms cannot tell that a rule fits none.
        if (session.getRequest().isRecursive()
                && session.getAllProjects().stream()
                        .anyMatch(project -> project.getFile() != null
                                && Places.real(project.getBasedir().toPath()).equals(Places.real(top)))) {
            cache.rules()
                    .check(() -> plugins(session))
                    .forEach(text -> LoggerFactory.getLogger(RuleCaches.class).warn(LogReporter.clean(text)));
        }
        GoalTimes times =
                new GoalTimes(session, top, new LogReporter(LoggerFactory.getLogger(RuleCaches.class), session));
        SessionState.of(session).local(GoalTimes.class, () -> times).listen();
        UsedCheckout.install(cache, session, services);
        cache.shard().ifPresent(shard -> PluginManagerDecorator.addFirst(new ShardLimits(shard, times), session));
        Hooks.install(new RuleCaches(cache, times, session, services), session, services);
        Listeners.before("sessionEnded", session, event -> close(session));
    }

    private static Map<String, Misfit.Plugin> plugins(MavenSession session) {
        Map<String, Misfit.Plugin> all = new TreeMap<>();
        session.getAllProjects().stream()
                .flatMap(project -> Stream.iterate(project, Objects::nonNull, MavenProject::getParent))
                .flatMap(project -> Stream.concat(
                        Stream.of(project.getBuild()),
                        project.getModel().getProfiles().stream().map(Profile::getBuild)))
                .filter(Objects::nonNull)
                .flatMap(build -> Stream.<PluginContainer>of(build, build.getPluginManagement()))
                .filter(Objects::nonNull)
                .flatMap(container -> container.getPlugins().stream())
                .forEach(plugin -> {
                    Misfit.Plugin known = all.computeIfAbsent(
                            plugin.getKey(), key -> new Misfit.Plugin(new TreeSet<>(), new TreeSet<>()));
                    plugin.getExecutions().forEach(execution -> {
                        known.goals().addAll(execution.getGoals());
                        known.executions().add(execution.getId());
                    });
                });
        return all;
    }

    /** Call when the build has ended, in whatever way. */
    public static void end(MavenSession session) {
        SessionState.of(session).findLocal(GoalCache.class).ifPresent(cache -> {
            close(session);
            // Maven tells of no end if it has not got as far as the first module.
            SessionState.resources(session).close();
        });
    }

    private static void close(MavenSession session) {
        try {
            if (SessionState.of(session).isFirst("close the cache of goals")) {
                SessionState.of(session).findLocal(GoalCache.class).ifPresent(GoalCache::close);
            }
        } catch (CacheException | CancelledException e) {
            session.getResult().addException(Failures.ofBuild(e));
        }
    }

    /** Maven starts a core extension before those of the poms. */
    private static void warnIfAskedFor(MavenSession session) {
        if (GoalSettings.isAskedFor(session.getUserProperties(), MavenBuild.environment())
                && SessionState.of(session).isFirst(STARTED)) {
            LoggerFactory.getLogger(RuleCaches.class)
                    .warn(
                            "Goals are not cached, because the plugin is no core extension. Name it in .mvn/extensions.xml.");
        }
    }

    @Override
    public boolean covers(MavenProject project, MojoExecution execution) {
        return project.getFile() != null
                && rule(execution).isPresent()
                && !DeclaredCaches.names(project, execution, session);
    }

    private Optional<Rule> rule(MojoExecution execution) {
        return cache.rules()
                .find(
                        execution.getGroupId() + ":" + execution.getArtifactId(),
                        execution.getGoal(),
                        String.valueOf(execution.getExecutionId()));
    }

    @Override
    public void around(Invocation invocation) throws MojoFailureException {
        MavenProject project = invocation.project();
        try {
            cache.take(
                    new MavenGoal(invocation, services),
                    rule(invocation.execution()).orElseThrow(),
                    project.getBasedir().toPath().toAbsolutePath().normalize(),
                    project.getArtifactId(),
                    times.readerFor(invocation.execution()));
        } catch (CacheException | CancelledException e) {
            throw Failures.ofGoal("gcs-cache: ", e);
        }
    }
}
