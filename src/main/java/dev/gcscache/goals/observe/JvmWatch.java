package dev.gcscache.goals.observe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.gcscache.agent.Event;
import dev.gcscache.agent.Watch;
import dev.gcscache.goals.inputs.KeyParts;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.inputs.Fingerprints;
import dev.gcscache.inputs.Input;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.machine.TempFiles;
import dev.gcscache.report.Obstacle;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.SecretSearch;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of a goal in the JVM of Maven, with the JVMs that it starts. */
public final class JvmWatch implements WatchedRun {
    /** A larger file is taken to hold the path of the checkout. */
    private static final long MAX_SEARCHED = 64 << 20;

    private final RuleItems items;
    private final OutputAreas areas;
    private final KeyParts declared;
    private final Fingerprints fingerprints;
    private final Path home;
    private final IoSupplier<Path> agent;
    private final Instant start = Instant.now();
    private @Nullable Observation seen;
    private @Nullable Launches launches;
    private String trouble = "";

    public JvmWatch(KeyParts declared, Path home, IoSupplier<Path> agent) {
        this.agent = agent;
        this.items = declared.items;
        this.areas = declared.outputs.areas();
        this.declared = declared;
        this.fingerprints = declared.fingerprints;
        this.home = home;
    }

    @Override
    public List<String> run() {
        Path folder = null;
        try {
            Watch watch;
            try {
                folder = TempFiles.folder();
                Attachment.ensure(AgentJar.isPlain(home) ? home : folder);
                watch = begin(folder);
            } catch (IOException e) {
                trouble = CacheException.reason(e);
                return items.goal().run();
            }
            try {
                return items.goal().run();
            } finally {
                end(watch, folder);
            }
        } finally {
            Optional.ofNullable(folder).ifPresent(OutputAreas::discard);
        }
    }

    private Watch begin(Path folder) throws IOException {
        Path module = items.build().baseDir();
        Path buildDirectory = items.goal().layout().buildDirectory();
        Map<Path, Character> covered = new HashMap<>();
        // The absence of a folder above an output is no input, so it cannot stand for that of other files.
        Stream.of("${project.build.outputDirectory}", "${project.build.testOutputDirectory}")
                .flatMap(name -> items.texts(name).stream())
                .map(module::resolve)
                .filter(classes -> areas.all().stream()
                        .map(area -> FileNames.resolve(module, area.root()))
                        .noneMatch(root -> root.startsWith(classes) && !root.equals(classes)))
                .forEach(classes -> covered.put(classes, Event.PROBED));
        declared.classFolders.forEach(path -> covered.put(path, Event.CLASSES));
        Stream.of(
                        declared.covered.stream(),
                        Stream.of("java.home", "maven.home", "maven.conf")
                                .flatMap(name -> Stream.ofNullable(System.getProperty(name)))
                                .map(Path::of),
                        Stream.of(home, folder),
                        areas.all().stream()
                                .filter(area -> area.pattern() == null
                                        && (area.role() != Role.OUTPUTS || areas.isDisposable(area.root()))
                                        && List.of(Role.OUTPUTS, Role.STATE, Role.SCRATCH)
                                                .contains(area.role()))
                                .map(area -> FileNames.resolve(module, area.root())))
                .flatMap(paths -> paths)
                .filter(path -> !buildDirectory.startsWith(path))
                .forEach(path -> covered.put(path, Event.COVERED));
        items.build()
                .repositories()
                .forEach(repository ->
                        covered.put(repository, items.rule().isBuiltIn() ? Event.DOWNLOADS : Event.REPOSITORY));
        declared.classPath.releases().values().forEach(jar -> covered.put(jar.file(), Event.SEARCHED));
        Observation.prepare(folder, covered);
        launches = new Launches(
                items, () -> Observation.option(AgentJar.isPlain(home) ? agent.get() : AgentJar.in(folder), folder));
        boolean isKept = !items.rule().isStateless();
        return new Watch(
                folder,
                items.goal().id().replaceFirst(":[^:]*@.*", ""),
                parents(),
                module,
                buildDirectory,
                path -> isKept
                        && !path.startsWith(buildDirectory + File.separator)
                        && items.build().repositories().stream()
                                .noneMatch(repository -> path.startsWith(repository.toString())),
                launches);
    }

    /** A parent's files are those of its modules too. */
    private List<Path> parents() {
        List<Path> parents = new ArrayList<>(List.of(items.checkout().top()));
        Stream.iterate(
                        "project.parent",
                        way -> !items.texts("${" + way + ".basedir}").isEmpty(),
                        way -> way + ".parent")
                .forEach(way -> parents.add(
                        Path.of(items.texts("${" + way + ".basedir}").get(0))));
        return parents;
    }

    private void end(Watch watch, Path folder) {
        try {
            watch.close();
            seen = Observation.read(folder);
        } catch (IOException e) {
            trouble = CacheException.reason(e);
        }
    }

    @Override
    public Trace trace(Set<String> made) throws IOException {
        Observation observed = seen;
        Launches started = launches;
        if (observed == null || started == null) {
            return Trace.blind(new Obstacle(Obstacle.Kind.UNSEEN, "ran without the agent: " + trouble));
        }
        started.programs.forEach(program -> observed.addText(Event.PROGRAM, program));
        List<Obstacle> obstacles =
                new BlindSpots(observed, items.rule()).find(observed.hasExited(1 + started.jvms.get()));
        // Another goal's file that it has replaced was there before it began.
        Set<String> added = new HashSet<>(made);
        added.removeIf(declared.outputs::mayRewrite);
        FileReads files = new FileReads(declared, observed, added, start, obstacles);
        Set<Input> inputs = files.inputs();
        Set<Input> settings = SettingReads.of(observed);
        // Whoever starts a program copies all variables for it.
        if (started.jvms.get() + started.programs.size() > 0) {
            settings.remove(new Input.AllSettings(Input.Source.VARIABLE, false));
        }
        // Whoever copies all properties asks for each.
        boolean copied = settings.contains(new Input.AllSettings(Input.Source.PROPERTY, false));
        settings.removeIf(input -> input instanceof Input.Setting one
                && one.source() == Input.Source.PROPERTY
                && (copied || Watch.isOfMachine(one.name())));
        inputs.addAll(settings);
        if (items.rule().isOpen()) {
            addUnforeseen(observed, made, inputs, files.reads());
        }
        if (!items.rule().isBuiltIn()) {
            Placeholders placeholders = new Placeholders(items, inputs, obstacles);
            placeholders.addFromParameters();
            // Maven fills these in itself, and the model counts.
            Set<String> poms = Set.copyOf(items.texts("${reactorProjects.file}"));
            for (Path file : Stream.concat(declared.read.stream(), files.opened.stream())
                    .filter(file -> !poms.contains(file.toString()))
                    .distinct()
                    .toList()) {
                placeholders.addFrom(file);
            }
            for (Path entry : declared.covered.stream().filter(this::isOwnEntry).toList()) {
                for (String name : fingerprints.names(entry).stream()
                        .filter(name -> name.endsWith(".class"))
                        .toList()) {
                    fingerprints
                            .classes
                            .bytes(entry, name)
                            .ifPresent(bytes -> placeholders.addFromClass(new String(bytes, ISO_8859_1)));
                }
            }
            if (!observed.texts(Event.BOUND).isEmpty()
                    && items.rule().texts(Role.HOSTS).isEmpty()
                    && started.jvms.get() == 0) {
                obstacles.add(new Obstacle(Obstacle.Kind.UNSEEN, "opened a port, on which it may still serve"));
            }
        }
        return new Trace(files.reads().hash(inputs), obstacles);
    }

    private boolean isOwnEntry(Path path) {
        return items.goal().dependencies().stream().anyMatch(artifact -> path.equals(artifact.file()))
                && items.checkout().holds(path);
    }

    /** A built-in rule knows which JDK its goal starts, and which of its files hold the checkout's path. */
    private void addUnforeseen(Observation observed, Set<String> made, Set<Input> inputs, Reads reads)
            throws IOException {
        observed.texts(Event.JAVA_HOME).stream()
                .filter(jdk -> !jdk.equals(System.getProperty("java.home")))
                .forEach(jdk -> inputs.add(reads.input(Input.Aspect.CONTENT, Path.of(jdk, "release"))));
        SecretSearch path = new SecretSearch(Map.of(items.checkout().top().toString(), ""), SecretSearch.Forms.NONE);
        for (String name : made) {
            if (!areas.has(Role.RELOCATE, name)
                    && !areas.has(Role.STATE, name)
                    && Files.isRegularFile(areas.path(name), NOFOLLOW_LINKS)) {
                try (InputStream in = Files.newInputStream(areas.path(name))) {
                    if (Files.size(areas.path(name)) > MAX_SEARCHED
                            || path.firstIn(in).isPresent()) {
                        inputs.add(new Input.Location());
                        return;
                    }
                }
            }
        }
    }
}
