package dev.gcscache.maven.extension;

import static java.util.Objects.requireNonNull;

import dev.gcscache.declared.CachedExecutions;
import dev.gcscache.machine.Reporter;
import dev.gcscache.maven.model.Configuration;
import dev.gcscache.maven.model.Failures;
import dev.gcscache.maven.model.LogReporter;
import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.maven.model.PluginCatalog;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.maven.model.ThisPlugin;
import dev.gcscache.report.TimedGoal;
import dev.gcscache.session.BuildState;
import dev.gcscache.settings.Options;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.maven.MavenExecutionException;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Runs the executions that a pom has declared through their caches.
 *
 * @param modules the ids of those that it serves
 */
public record DeclaredCaches(Set<String> modules, MavenSession session, MavenServices services) implements Interceptor {
    /** By a module's id and a covered execution, the id of the execution that caches it.  */
    private static final BuildState.Topic<String, Map<String, String>> OWNERS = new BuildState.Topic<>("owners");

    /** By a module's id and an execution's. One module is always served by one class loader. */
    private static final BuildState.Topic<String, CachedExecutions> CACHES = new BuildState.Topic<>("declared caches");

    /**
     * Checks the declarations of the modules that no other copy of the extension has taken. A core extension leaves a module that
     * loads the plugin itself to that copy, where the module's other goals can wait for a store in the background.
     */
    public static DeclaredCaches claim(MavenSession session, MavenServices services, Consumer<String> warnings)
            throws MavenExecutionException {
        List<Declaration> all = new ArrayList<>();
        forEach(
                Objects.requireNonNullElse(session.getAllProjects(), session.getProjects()),
                session,
                project -> all.addAll(Declaration.in(project, session)));
        DeclarationCheck check = new DeclarationCheck(all, new PluginCatalog(session, services.plugins), warnings);
        Set<String> modules = new HashSet<>();
        forEach(session.getProjects(), session, project -> {
            Plugin plugin = project.getPlugin(ThisPlugin.KEY);
            if (plugin != null
                    && !(plugin.isExtensions() && ThisPlugin.isCoreExtension())
                    && !knows(project, session)) {
                Map<String, String> owners = check.check(project);
                SessionState.of(session).of(OWNERS).put(SessionState.idOf(project), owners);
                if (!owners.isEmpty()) {
                    modules.add(SessionState.idOf(project));
                }
            }
        });
        return new DeclaredCaches(modules, session, services);
    }

    private static void forEach(List<MavenProject> projects, MavenSession session, Consumer<MavenProject> action)
            throws MavenExecutionException {
        for (MavenProject project : projects) {
            try {
                action.accept(project);
            } catch (ConfigException e) {
                if (!Boolean.parseBoolean(Configuration.inPom(project, "", session)
                        .options(List.of("skip"))
                        .text("skip"))) {
                    throw new MavenExecutionException(
                            Text.printable("gcs-cache in " + project.getArtifactId() + ": " + e.getMessage()),
                            project.getFile());
                }
            }
        }
    }

    /** Whether an extension has read the module's declarations. */
    public static boolean knows(MavenProject project, MavenSession session) {
        return SessionState.of(session).of(OWNERS).containsKey(SessionState.idOf(project));
    }

    @Override
    public boolean covers(MavenProject project, MojoExecution execution) {
        return modules.contains(SessionState.idOf(project)) && names(project, execution, session);
    }

    private static @Nullable String owner(MavenProject project, MojoExecution execution, MavenSession session) {
        return SessionState.of(session)
                .of(OWNERS)
                .getOrDefault(SessionState.idOf(project), Map.of())
                .get(Declaration.Covered.key(execution.getPlugin(), execution.getExecutionId()));
    }

    @Override
    public void around(Invocation invocation) throws MojoFailureException {
        String owner = requireNonNull(owner(invocation.project(), invocation.execution(), session));
        try {
            run(invocation, owner);
        } catch (CacheException | CancelledException e) {
            // Maven names the other plugin, so the message must say whose failure it is.
            throw Failures.ofGoal("gcs-cache@" + owner + ": ", e);
        }
    }

    private void run(Invocation invocation, String owner) {
        MavenProject project = invocation.project();
        MavenSession current = invocation.session();
        Declaration declaration = Declaration.in(project, current).stream()
                .filter(one -> one.execution().getId().equals(owner))
                .findFirst()
                .orElseThrow();
        MojoContext goal = new MojoContext(
                current,
                project,
                new PluginCatalog(current, services.plugins)
                        .plan(declaration.plugin(), declaration.execution(), ThisPlugin.CACHED, project),
                services);
        Reporter reporter = new LogReporter(LoggerFactory.getLogger(getClass()), current);
        Options options = goal.options();
        String id = SessionState.idOf(project) + "@" + owner;
        BuildState state = SessionState.of(session);
        // The settings are checked when the first execution comes, since earlier steps may set their properties.
        if (state.isFirst("check " + id)) {
            goal.check(options, reporter);
        }
        CachedExecutions cache = state.of(CACHES).computeIfAbsent(id, key -> new CachedExecutions());
        DeclaredProject host = DeclaredProject.of(declaration, invocation, services);
        String step = host.arrival().orElse(null);
        if (step == null) {
            invocation.proceed();
            return;
        }
        AtomicBoolean hasRun = new AtomicBoolean();
        goal.mojos(options, invocation.execution(), host.goals(), reporter)
                .cached(cache, new CachedExecutions.Arrival(project, host, step, () -> {
                    hasRun.set(true);
                    invocation.proceed();
                }));
        TimedGoal.running(state).ifPresent(timed -> timed.followLookUp(id, hasRun.get(), state));
    }

    /** Whether a declaration names the execution, whichever copy of the extension serves it. */
    public static boolean names(MavenProject project, MojoExecution execution, MavenSession session) {
        return owner(project, execution, session) != null;
    }
}
