package dev.gcscache.maven.model;

import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.session.BuildState;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.Text;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Resource;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/** Tells the core who else has files in a module. */
public record ModuleLayouts(MavenSession session) {
    private static final Pattern OUTPUT = Pattern.compile(
            "(?i)output|((out(put)?|dest(ination)?|target|generated)\\w*(dir(ectory)?|file|root|path))");

    private static final String BUILD_HELPER = "org.codehaus.mojo:build-helper-maven-plugin";

    /** By a module's id, the goals that have run in it. */
    private static final BuildState.Topic<String, List<MojoExecution>> FINISHED = new BuildState.Topic<>("finished");

    /** By a module's id, a later time than the build's start. */
    private static final BuildState.Topic<String, Instant> STARTS = new BuildState.Topic<>("starts");

    /** What has changed in the module so far does not count as the work of this build. */
    public void startAnew(MavenProject project) {
        SessionState.of(session).of(STARTS).put(SessionState.idOf(project), Instant.now());
        // Files get their times from a coarser clock.
        CancelledException.sleep(Duration.ofMillis(20));
    }

    /** From here on, the goals that have run are known. */
    public void listen() {
        Listeners.before(
                "mojoSucceeded",
                session,
                event -> SessionState.of(session)
                        .of(FINISHED)
                        .computeIfAbsent(SessionState.idOf(event.getProject()), id -> new CopyOnWriteArrayList<>())
                        .add(event.getMojoExecution()));
    }

    /** At the moment when a goal is about to run. {@code project} is null without a pom. */
    public ModuleLayout of(@Nullable MavenProject project, Path baseDir, MojoExecution running) {
        Instant start = MavenBuild.start(session);
        if (project == null || project.getBuild().getDirectory() == null) {
            return ModuleLayout.conventional(baseDir, start);
        }
        Stream<String> roots = Stream.of(
                        project.getCompileSourceRoots().stream(),
                        project.getTestCompileSourceRoots().stream(),
                        project.getResources().stream().map(Resource::getDirectory),
                        project.getTestResources().stream().map(Resource::getDirectory))
                .flatMap(some -> some);
        Stream<Path> classes = Stream.of(ClassFolder.values())
                .filter(folder -> Phases.hasReached(running, folder.firstWritten))
                .map(folder -> folder.in(project));
        Stream<String> named =
                SessionState.of(session).of(FINISHED).getOrDefault(SessionState.idOf(project), List.of()).stream()
                        .flatMap(this::outputs);
        return new ModuleLayout(
                baseDir.resolve(project.getBuild().getDirectory()),
                paths(roots, baseDir).toList(),
                Stream.concat(classes, paths(named, baseDir)).toList(),
                SessionState.of(session).of(STARTS).getOrDefault(SessionState.idOf(project), start));
    }

    /**
     * For a cache of directories, which is looked up before its work, and so before the roots that the work fills are added.
     *
     * @param work the executions that the cache stands in for
     */
    public ModuleLayout beforeWork(
            @Nullable MavenProject project, Path baseDir, MojoExecution running, List<MojoExecution> work) {
        ModuleLayout now = of(project, baseDir, running);
        Stream<String> generated =
                work.stream().filter(Phases::generatesSources).flatMap(this::outputs);
        Stream<String> added = Stream.ofNullable(project).flatMap(this::addedByBuildHelper);
        return now.withLaterRoots(
                paths(Stream.concat(generated, added), baseDir).toList());
    }

    private Stream<String> addedByBuildHelper(MavenProject project) {
        return Stream.ofNullable(project.getPlugin(BUILD_HELPER))
                .flatMap(plugin -> plugin.getExecutions().stream())
                .flatMap(execution ->
                        values(Configuration.inPom(project, execution, session), List.of("sources", "resources")))
                // A resource has patterns besides its directory.
                .filter(value -> value.way().matches("(/[^/]+(/directory)?)?"))
                .flatMap(value -> Text.split(value.text(), ',').stream())
                .map(String::strip);
    }

    private Stream<String> outputs(MojoExecution goal) {
        List<String> names = PluginCatalog.parameters(goal).stream()
                .filter(OUTPUT.asMatchPredicate())
                .toList();
        return values(Configuration.of(goal, session), names).map(ParameterText::text);
    }

    private static Stream<ParameterText> values(Configuration configuration, List<String> names) {
        try {
            return configuration.values(names).values().stream().flatMap(List::stream);
        } catch (CacheException unknown) {
            return Stream.empty();
        }
    }

    private static Stream<Path> paths(Stream<String> texts, Path baseDir) {
        return texts.filter(Objects::nonNull).flatMap(text -> {
            try {
                return Stream.of(baseDir.resolve(text).normalize());
            } catch (InvalidPathException notAPath) {
                return Stream.empty();
            }
        });
    }
}
