package dev.gcscache.maven.extension;

import dev.gcscache.goals.GoalCache;
import dev.gcscache.goals.outputs.BuildDirectory;
import dev.gcscache.goals.outputs.ModuleState;
import dev.gcscache.goals.outputs.Witness;
import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.maven.model.Configuration;
import dev.gcscache.maven.model.Listeners;
import dev.gcscache.maven.model.LogReporter;
import dev.gcscache.maven.model.MavenBuild;
import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.maven.model.ModuleLayouts;
import dev.gcscache.maven.model.Phases;
import dev.gcscache.maven.model.ProjectModel;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.maven.model.ThisPlugin;
import dev.gcscache.text.CacheException;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.slf4j.LoggerFactory;

/** Takes every execution through its module's {@link BuildDirectory}. */
final class UsedCheckout implements Bystander {
    /** Others of that name, such as {@code skipIfEmpty}, do not turn a goal off. */
    private static final Pattern SWITCH = Pattern.compile("skip(?!If|Poms|Empty|Validate|MultiThread|PmdError).*");

    private static final Set<String> TEST_SWITCHES = Set.of("skipTests", "skipITs");

    private static final Pattern NOTES = Pattern.compile("(marker|stale)\\w*(Directory|Dir|File)");

    private final GoalCache cache;
    private final MavenServices services;
    private final Map<String, ModuleState> states = new ConcurrentHashMap<>();
    private final Map<String, Optional<BuildDirectory>> directories = new ConcurrentHashMap<>();

    /** A goal may run others. */
    private final Set<String> busy = ConcurrentHashMap.newKeySet();

    private final Thread onInterrupt = new Thread(this::save, "gcs-cache-products");

    private UsedCheckout(GoalCache cache, MavenServices services) {
        this.cache = cache;
        this.services = services;
    }

    static void install(GoalCache cache, MavenSession session, MavenServices services) {
        UsedCheckout checkout = new UsedCheckout(cache, services);
        PluginManagerDecorator.add(checkout, session);
        Runtime.getRuntime().addShutdownHook(checkout.onInterrupt);
        Listeners.before("projectSucceeded", session, event -> checkout.save(event.getProject()));
        Listeners.before("sessionEnded", session, event -> checkout.close());
    }

    @Override
    public Consumer<Boolean> before(Invocation invocation) {
        MavenProject project = invocation.project();
        String module = SessionState.idOf(project);
        if (project.getFile() == null) {
            return succeeded -> {};
        }
        Path buildDirectory =
                project.getBasedir().toPath().resolve(project.getBuild().getDirectory());
        boolean isOutermost = busy.add(module);
        if (isOutermost) {
            Witness.disturb(buildDirectory);
        }
        Consumer<Boolean> end = begin(invocation, isOutermost);
        return succeeded -> {
            end.accept(succeeded);
            if (isOutermost) {
                Witness.disturb(buildDirectory);
                busy.remove(module);
            }
        };
    }

    private Consumer<Boolean> begin(Invocation invocation, boolean isOutermost) {
        MavenProject project = invocation.project();
        BuildDirectory directory = isBound(invocation.execution())
                ? directories
                        .computeIfAbsent(SessionState.idOf(project), id -> open(invocation))
                        .orElse(null)
                : null;
        if (directory == null) {
            if (isOutermost) {
                save(project);
            }
            return succeeded -> {};
        }
        BuildDirectory.Execution execution = describe(invocation.execution(), invocation);
        if (directory.awaits(execution.id())) {
            List<MojoExecution> plan = directory.needsPlan() ? plan(invocation) : List.of();
            boolean redated = directory.clear(
                    Stream.concat(plan.stream().map(one -> describe(one, invocation)), Stream.of(execution))
                            .toList(),
                    phase -> plan.stream().anyMatch(one -> Phases.hasReached(one, phase)));
            if (redated) {
                new ModuleLayouts(invocation.session()).startAnew(project);
            }
        }
        directory.begin(execution);
        return succeeded -> directory.end(execution, succeeded, unsettled(invocation));
    }

    private static boolean isBound(MojoExecution execution) {
        return Phases.hasReached(execution, "validate");
    }

    private Optional<BuildDirectory> open(Invocation invocation) {
        MavenProject project = invocation.project();
        MavenSession session = invocation.session();
        Path module = project.getBasedir().toPath().toAbsolutePath().normalize();
        ModuleLayout layout = new ModuleLayouts(session).of(project, module, invocation.execution());
        List<MavenProject> family = ProjectModel.lineage(project).toList();
        ModuleState state = ModuleState.of(
                module,
                layout,
                family.stream()
                        .flatMap(one -> Stream.ofNullable(one.getFile()))
                        .map(File::toPath)
                        .toList(),
                project.getInjectedProfileIds().values().stream()
                        .flatMap(List::stream)
                        .collect(Collectors.toCollection(TreeSet::new)),
                ProjectModel.texts(session.getUserProperties()),
                session.getProjectDependencyGraph().getUpstreamProjects(project, false).stream()
                        .filter(upstream -> !family.contains(upstream))
                        .flatMap(upstream -> Stream.ofNullable(states.get(SessionState.idOf(upstream))))
                        .toList());
        states.put(SessionState.idOf(project), state);
        return BuildDirectory.of(module, layout, state, cache.recordsOf(module), cache.privatePaths());
    }

    /** Without a plan, each execution has its files cleared when its turn comes. */
    private List<MojoExecution> plan(Invocation invocation) {
        MavenSession session = invocation.session();
        try {
            return new Plans(session, services)
                    .of(invocation.project(), MavenBuild.tasks(session)).stream()
                            .filter(UsedCheckout::isBound)
                            .toList();
        } catch (CacheException e) {
            LoggerFactory.getLogger(UsedCheckout.class).debug(LogReporter.clean(String.valueOf(e.getMessage())));
            return List.of();
        }
    }

    private static BuildDirectory.Execution describe(MojoExecution execution, Invocation current) {
        Configuration configuration = Configuration.of(execution, current.session());
        String phase = Phases.of(execution);
        Path module = current.project().getBasedir().toPath().toAbsolutePath();
        Path buildDirectory =
                module.resolve(current.project().getBuild().getDirectory()).normalize();
        boolean keepsFiles = execution.getPlugin().getKey().equals(ThisPlugin.KEY)
                || DeclaredCaches.names(current.project(), execution, current.session())
                || isOff(configuration, phase)
                // Its note that the files are there would outlive them.
                || configuration.names().stream()
                        .filter(NOTES.asMatchPredicate())
                        .flatMap(name -> paths(configuration, name, module).stream())
                        .anyMatch(notes -> !notes.normalize().startsWith(buildDirectory));
        return new BuildDirectory.Execution(
                execution.getPlugin().getKey() + ":" + execution.getGoal() + "@" + execution.getExecutionId(),
                phase,
                keepsFiles,
                paths(configuration, "reportsDirectory", module));
    }

    private static List<Path> paths(Configuration configuration, String name, Path module) {
        return configuration.parameter(name).texts().stream()
                .flatMap(text -> LocalPaths.tryResolve(module, text).stream())
                .toList();
    }

    private static boolean isOff(Configuration configuration, String phase) {
        for (ParameterText attribute : configuration.parameter("target").values()) {
            // Ant's target has a truth value there, or the name of a property.
            if (attribute.way().matches("@(if|unless)")) {
                boolean holds = attribute.text().matches("true|yes|on")
                        || configuration.text("${" + attribute.text().replaceAll("[${}]", "") + "}") != null;
                if (holds == attribute.way().equals("@unless")) {
                    return true;
                }
            }
        }
        return configuration.names().stream()
                .filter(SWITCH.asMatchPredicate())
                .filter(name -> phase.contains("test") || !TEST_SWITCHES.contains(name))
                .anyMatch(name -> configuration.parameter(name).texts().contains("true"));
    }

    private List<Path> unsettled(Invocation invocation) {
        List<MavenProject> all = invocation.session().getAllProjects();
        return invocation.project().getArtifacts().stream()
                .filter(artifact -> artifact.getFile() != null
                        && !states.containsKey(artifact.getGroupId() + ":" + artifact.getArtifactId())
                        && (artifact.isSnapshot()
                                || all.stream()
                                        .anyMatch(one -> one.getArtifactId().equals(artifact.getArtifactId()))))
                .map(artifact -> artifact.getFile().toPath())
                .toList();
    }

    private void save(MavenProject project) {
        directories.getOrDefault(SessionState.idOf(project), Optional.empty()).ifPresent(BuildDirectory::save);
    }

    private void save() {
        directories.values().forEach(directory -> directory.ifPresent(BuildDirectory::save));
    }

    private void close() {
        save();
        try {
            Runtime.getRuntime().removeShutdownHook(onInterrupt);
        } catch (IllegalStateException interrupted) {
            // The hook is running.
        }
    }
}
