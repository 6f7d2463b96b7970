package dev.gcscache.maven.extension;

import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.machine.HeldReporter;
import dev.gcscache.machine.Reporter;
import dev.gcscache.maven.model.Configuration;
import dev.gcscache.maven.model.LogReporter;
import dev.gcscache.maven.model.MavenBuild;
import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.maven.model.PluginCatalog;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.maven.model.ThisPlugin;
import dev.gcscache.session.Build;
import dev.gcscache.session.BuildResources;
import dev.gcscache.session.BuildState;
import dev.gcscache.settings.Mojos;
import dev.gcscache.settings.Options;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.lifecycle.Lifecycle;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.project.MavenProject;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the cache goals that the build will reach in this class loader, and has them prepared. A wrong guess costs a request, and
 * nothing else.
 *
 * @param declaring the ids of the modules whose declared executions are cached here
 */
public record UpcomingGoals(MavenSession session, MavenServices services, Set<String> declaring) {
    private static final Logger LOG = LoggerFactory.getLogger(UpcomingGoals.class);
    private static final Set<String> LOADING = Set.of(ThisPlugin.CACHED, "load-fs");

    /** The class loaders that have looked. */
    private static final BuildState.Topic<Class<?>, Boolean> LOOKED = new BuildState.Topic<>("looked ahead");

    /** {@code isDeclared} is true for a cache of executions. */
    record Upcoming(MavenProject project, String goal, String executionId, boolean isDeclared) {}

    /** Does nothing the second time, or for fewer goals than {@code atLeast}. */
    public void prepare(int atLeast) {
        try {
            boolean first = SessionState.of(session).of(LOOKED).putIfAbsent(UpcomingGoals.class, true) == null;
            List<Upcoming> all = first && !(ThisPlugin.isCoreExtension() && declaring.isEmpty()) ? find() : List.of();
            List<Upcoming> here = all.stream().filter(this::runsHere).toList();
            // Before auth has run, the goals would sign in as someone else.
            if (here.size() >= atLeast
                    && all.stream().noneMatch(one -> one.goal.equals("auth"))
                    && SessionState.resources(session).isLasting()) {
                start(here);
            }
        } catch (RuntimeException e) {
            // A guess must not fail a build. If there is a mistake, the build will meet it and say so.
            LOG.debug("gcs-cache does not read ahead: {}", LogReporter.clean(e.toString()));
        }
    }

    private boolean runsHere(Upcoming one) {
        return one.isDeclared ? declaring.contains(SessionState.idOf(one.project)) : !ThisPlugin.isCoreExtension();
    }

    private void start(List<Upcoming> upcoming) {
        BuildState own = SessionState.of(session).aside();
        BuildResources resources = SessionState.resources(session);
        Reporter silent = new HeldReporter(new LogReporter(LOG, session));
        for (Upcoming one : upcoming) {
            Configuration configuration = Configuration.inPom(one.project, one.executionId, session);
            if (ThisPlugin.CACHE_GOALS.contains(one.goal)
                    && one.project.getFile() != null
                    && Mojos.PREPARED.stream()
                            .allMatch(name -> configuration.undefinedIn(name).isEmpty())) {
                Build build = new MavenBuild(session, services.decrypter)
                        .around(one.project.getBasedir().toPath(), one.project.getArtifactId(), resources, silent)
                        .with(own, resources, silent);
                new Mojos(
                                configuration.options(Mojos.READ_AHEAD),
                                build,
                                ModuleLayout.conventional(build.baseDir(), Instant.now()),
                                outcome -> {})
                        .prepare(LOADING.contains(one.goal));
            }
        }
    }

    List<Upcoming> find() {
        MavenProject top = session.getTopLevelProject();
        if (top == null) {
            return List.of();
        }
        List<Upcoming> found = new ArrayList<>();
        Set<String> phases = new HashSet<>();
        for (String task : MavenBuild.tasks(session)) {
            Matcher typed = ThisPlugin.TYPED.matcher(task);
            if (typed.matches()) {
                found.add(new Upcoming(top, typed.group(1), Objects.toString(typed.group(2), "default-cli"), false));
            }
            Lifecycle lifecycle = services.lifecycles.get(task);
            if (lifecycle != null) {
                phases.addAll(
                        lifecycle.getPhases().subList(0, lifecycle.getPhases().indexOf(task) + 1));
            }
        }
        // Finding a goal's phase may download its plugin, which only the default lifecycle would do anyway.
        if (phases.contains("validate")
                && !Boolean.parseBoolean(session.getUserProperties().getProperty(Options.PREFIX + "skip"))) {
            session.getProjects().forEach(project -> addBound(project, phases, found));
        }
        return found;
    }

    private void addBound(MavenProject project, Set<String> phases, List<Upcoming> found) {
        PluginCatalog catalog = new PluginCatalog(session, services.plugins);
        Map<String, Declaration> declarations = new HashMap<>();
        Declaration.in(project, session)
                .forEach(one -> declarations.put(one.execution().getId(), one));
        for (PluginExecution execution : ThisPlugin.executionsIn(project)) {
            Declaration declaration = declarations.get(execution.getId());
            for (String goal : execution.getGoals()) {
                Stream<String> at = declaration == null
                        ? Stream.of(catalog.phase(project.getPlugin(ThisPlugin.KEY), execution, goal, project))
                        : declaration.covered(catalog).stream()
                                .flatMap(covered -> covered.execution().getGoals().stream()
                                        .map(theirs ->
                                                catalog.phase(covered.plugin(), covered.execution(), theirs, project)));
                if (at.anyMatch(phases::contains)) {
                    found.add(new Upcoming(project, goal, execution.getId(), declaration != null));
                }
            }
        }
    }
}
