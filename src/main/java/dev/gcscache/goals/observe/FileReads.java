package dev.gcscache.goals.observe;

import static java.util.Objects.requireNonNull;

import dev.gcscache.agent.Event;
import dev.gcscache.files.HiddenFolders;
import dev.gcscache.files.Stat;
import dev.gcscache.files.TreeItem;
import dev.gcscache.goals.inputs.JvmSettings;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.inputs.Checkout;
import dev.gcscache.inputs.EntryFiles;
import dev.gcscache.inputs.Fingerprints;
import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.Places;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.report.Obstacle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells the inputs of a run among the paths that it touched. What it has left behind, and a hit would not, is an obstacle. */
public final class FileReads {
    /** These describe the machine, and differ in each container. */
    private static final Pattern MACHINE = Pattern.compile(
            "/(proc|sys|dev(?!/shm/))(/.*)?|/etc/(hosts|hostname|resolv\\.conf|nsswitch\\.conf|machine-id)|/etc/java[^/]*(/.*)?|.*[/\\\\]\\.(attach|java)_pid\\d+");

    private static final Set<Character> ONLY_ASKED = Set.of(Event.ASKED);
    private static final Pattern AGENT = Pattern.compile(".*[/\\\\]agents[/\\\\]agent-\\p{XDigit}{16}\\.jar");
    private static final Pattern SUREFIRE = Pattern.compile("(?s)surefire\\d+(/.*)?");

    /** The files of the checkout that {@link #inputs} has found to be read. */
    final List<Path> opened = new ArrayList<>();

    /** For each of the {@link #inputs} that is a file or a folder of its own, the paths by which the run came to it. */
    public final Map<Input, Set<Object>> sources = new HashMap<>();

    private final RuleItems items;
    private final Observation seen;
    private final OutputAreas areas;
    private final Instant start;
    private final boolean hasNativeCode;
    private final Path module;
    private final Checkout checkout;
    private final Path buildDirectory;
    private final Predicate<Path> ignored;
    private final List<Path> jdks;
    private final List<Path> temporary;

    /** The outputs, the temporary folder and what is ignored in the home. Each machine has other folders above them. */
    private final List<Path> given = new ArrayList<>();

    private final Set<Path> created = new HashSet<>();
    private final Set<String> made;
    private final List<Obstacle> obstacles;
    private final Reads reads;

    /** {@code made} are the names of the files that the goal has left in the module. It adds to the obstacles. */
    public FileReads(
            RuleItems items,
            Observation seen,
            OutputAreas areas,
            Set<String> made,
            Instant start,
            Fingerprints fingerprints,
            List<Obstacle> obstacles) {
        LinkedModule.respell(seen, items, obstacles);
        this.made = made;
        this.obstacles = obstacles;
        this.items = items;
        this.seen = seen;
        this.areas = areas;
        // What Surefire downloads before it starts a JVM has not changed under the tests.
        this.start = seen.texts(Event.BEGAN).stream()
                .map(millis -> Instant.ofEpochMilli(Long.parseLong(millis)))
                .min(Comparator.naturalOrder())
                .orElse(start);
        this.hasNativeCode = seen.paths.values().stream().anyMatch(kinds -> kinds.contains(Event.LOADED));
        this.module = items.build().baseDir();
        this.checkout = items.checkout();
        this.buildDirectory = items.goal().layout().buildDirectory();
        this.ignored = items.ignoredFiles();
        // Up to Java 8, the runtime lies inside the JDK.
        this.jdks = spellings(seen.texts(Event.JAVA_HOME).stream().map(home -> home.replaceFirst("[/\\\\]jre$", "")));
        this.temporary = spellings(seen.texts(Event.STARTED).stream());
        given.addAll(temporary);
        areas.all().stream()
                .filter(area -> area.role() != Role.RELOCATE)
                .forEach(area -> given.add(FileNames.resolve(module, area.root())));
        // Before its phase, only an earlier build has made the folder of classes.
        items.texts("${project.build.outputDirectory}").stream()
                .map(module::resolve)
                .filter(folder -> !items.goal().layout().earlierOutputs().contains(folder))
                .forEach(given::add);
        items.rule().texts(Role.IGNORE).stream()
                .filter(item -> item.startsWith("~/"))
                .flatMap(item ->
                        LocalPaths.tryResolve(items.build().environment().userHome(), item.substring(2)).stream())
                .forEach(given::add);
        seen.before.forEach((path, state) -> {
            if (state == Event.ABSENT && (seen.on(path).contains(Event.WROTE) || Files.exists(path))) {
                created.add(path);
            }
        });
        this.reads = new Reads(
                items,
                areas,
                fingerprints,
                this.start,
                path -> isCreated(path) || isPassedOver(path) || made.contains(LocalPaths.relative(module, path)));
    }

    private List<Path> spellings(Stream<String> folders) {
        return folders.flatMap(folder -> LocalPaths.tryResolve(module, folder).stream())
                .flatMap(path -> Stream.of(path.normalize(), Places.real(path)))
                .toList();
    }

    /** As they were before the run. */
    public Reads reads() {
        return reads;
    }

    private boolean isCreated(@Nullable Path path) {
        return Stream.iterate(path, Objects::nonNull, Path::getParent).anyMatch(created::contains);
    }

    private boolean isPassedOver(Path path) {
        return ignored.test(path)
                || HiddenFolders.isOrIsBelowOne(FileNames.toText(path))
                || isSurefires(path)
                || (path.startsWith(buildDirectory) && areas.isScratch(LocalPaths.relative(module, path)));
    }

    /** On Windows, Surefire keeps the files with which it starts a JVM in the folder for temporary files. */
    private boolean isSurefires(Path path) {
        return isTemporary(path)
                && temporary.stream()
                        .anyMatch(folder -> SUREFIRE.matcher(Objects.toString(LocalPaths.below(folder, path), ""))
                                .matches());
    }

    private boolean isTemporary(Path path) {
        return temporary.stream().anyMatch(path::startsWith)
                && !checkout.holds(path)
                && items.build().repositoryOf(path).isEmpty();
    }

    public Set<Input> inputs() throws IOException {
        StringJoiner notFound = new StringJoiner("\n");
        Set<Input> names = new HashSet<>();
        List<String> ownFiles = new ArrayList<>();
        Set<Path> releases = reads.releases.files();
        addDays(names);
        if (!seen.texts(Event.OWN_PROPERTIES).isEmpty()) {
            names.add(new Input.AllSettings(Input.Source.PROPERTY, true));
        }
        // The topmost absent folder of a class path's entry stands for the thousands of classes of a library.
        Path absent = null;
        // A tool that scans the whole checkout passes through git's files, which differ from clone to clone.
        Path git = checkout.top().resolve(".git");
        boolean passesGit = !items.rule().runsTests()
                && seen.on(checkout.top()).contains(Event.LISTED)
                && seen.paths.entrySet().stream()
                        .noneMatch(one ->
                                one.getKey().startsWith(git) && one.getValue().contains(Event.READ));
        for (Map.Entry<Path, Set<Character>> touched : seen.paths.entrySet()) {
            Path path = touched.getKey();
            Set<Character> kinds = touched.getValue();
            if ((absent != null && path.startsWith(absent) && kinds.equals(ONLY_ASKED))
                    || (passesGit && path.startsWith(git))
                    || releases.contains(path)
                    || !counts(path, kinds)) {
                continue;
            }
            obstacle(path, kinds).ifPresent(one -> obstacles.add(one.by(seen.testsOf(path))));
            if (seen.before.getOrDefault(path, Event.NO_STATE) == Event.ABSENT && !created.contains(path)) {
                notFound.add(path.toString());
            }
            if (isTemporary(path) && (created.contains(path) || kinds.equals(Set.of(Event.WROTE)))) {
                continue;
            }
            Path entry = reads.entryOf(path).orElse(null);
            if (entry != null && reads.isAbsent(path)) {
                absent = path;
                while (!absent.equals(entry) && reads.isAbsent(requireNonNull(absent.getParent()))) {
                    absent = absent.getParent();
                }
                names.add(reads.input(Input.Aspect.PRESENCE, absent));
            } else {
                Set<Input> own = new HashSet<>(2);
                add(path, kinds, own);
                own.forEach(input ->
                        sources.computeIfAbsent(input, key -> new HashSet<>(2)).add(path));
                names.addAll(own);
                if (entry != null && !entry.equals(path)) {
                    ownFiles.add(LocalPaths.relative(entry, path));
                }
            }
        }
        addValues(names);
        names.addAll(reads.releases.usedBy(seen, ownFiles));
        if (notFound.length() > 0 && new JvmSettings(items).holdsSecret(notFound.toString())) {
            obstacles.add(new Obstacle(Obstacle.Kind.SECRET_IN_NAME, ""));
        }
        return names;
    }

    private void addValues(Set<Input> inputs) {
        for (String file : seen.texts(Event.INFO_FILE)) {
            // Whoever has asked for it has not taken its size.
            inputs.remove(reads.input(Input.Aspect.PRESENCE, Path.of(file)));
            inputs.addAll(valuesIn(Path.of(file)));
        }
        for (String text : seen.texts(Event.ATTRIBUTE)) {
            String[] lines = text.split("\n", 2);
            reads.entryOf(Path.of(lines[1]))
                    .ifPresent(jar -> inputs.add(
                            lines[0].isEmpty()
                                    ? reads.input(Input.Aspect.CONTENT, jar.resolve(EntryFiles.MANIFEST))
                                    : reads.value(lines[0], jar.resolve(EntryFiles.MANIFEST))));
        }
    }

    /** The calendar day counts in each zone in which the project's own code has asked for the date. */
    private void addDays(Set<Input> inputs) {
        seen.texts(Event.DATE).stream()
                .map(text -> text.split("\n", 2))
                .flatMap(lines -> lines[0].isEmpty() ? seen.texts(Event.ZONE).stream() : Stream.of(lines[0]))
                .forEach(id -> {
                    ZoneId zone = Reads.zone(id).orElse(null);
                    if (zone == null) {
                        obstacles.add(
                                new Obstacle(Obstacle.Kind.UNSEEN, "asked for the date in the unknown zone " + id));
                    } else if (!LocalDate.ofInstant(start, zone).equals(LocalDate.now(zone))) {
                        obstacles.add(new Obstacle(Obstacle.Kind.INPUT_CHANGED, "the date changed"));
                    } else {
                        inputs.add(new Input.Day(zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId()));
                    }
                });
    }

    private boolean counts(Path path, Set<Character> kinds) {
        boolean onlyAsked = !kinds.contains(Event.LISTED) && !kinds.contains(Event.LINKED);
        return !isCreated(path.getParent())
                && !isPassedOver(path)
                && !MACHINE.matcher(path.toString()).matches()
                && jdks.stream().noneMatch(path::startsWith)
                && !(onlyAsked && given.stream().anyMatch(folder -> folder.startsWith(path)))
                // A file that it has replaced unread is its own.
                && !(made.contains(LocalPaths.relative(module, path))
                        && !created.contains(path)
                        && !kinds.contains(Event.READ))
                && !isRelease(path)
                && !AGENT.matcher(path.toString()).matches();
    }

    /** Their coordinates are in the key, or follow from those of the plugin. */
    private boolean isRelease(Path path) {
        return reads.entryOf(path).isEmpty()
                && seen.before.getOrDefault(path, Event.ABSENT) == Event.FILE
                && !path.toString().contains("-SNAPSHOT")
                && (items.build()
                                .repositoryOf(path)
                                .filter(folder -> path.startsWith(folder.resolve("org/apache/maven/surefire")))
                                .isPresent()
                        || ArtifactFingerprint.isRelease(path, items.build().repositories()));
    }

    private Optional<Obstacle> obstacle(Path path, Set<Character> kinds) throws IOException {
        char before = seen.before.getOrDefault(path, Event.NO_STATE);
        Stat now = Files.exists(path) ? Stat.of(path) : null;
        if (now != null && now.kind() == TreeItem.Kind.SYMLINK && !hasChanged(now)) {
            now = Stat.of(path.toRealPath());
        }
        String name = nameOf(path);
        if (created.contains(path)) {
            boolean stays = now != null
                    && !path.startsWith(buildDirectory)
                    && !isTemporary(path)
                    && !areas.holdsResult(name)
                    && !areas.isScratch(name);
            return stays ? Optional.of(new Obstacle(Obstacle.Kind.TRACE, name)) : Optional.empty();
        } else if (kinds.contains(Event.LOADED) && before != Event.ABSENT) {
            return Optional.of(new Obstacle(Obstacle.Kind.NATIVE_CODE, name));
        } else if (kinds.contains(Event.DIALLED)) {
            return Optional.of(new Obstacle(Obstacle.Kind.SOCKET, name));
        } else if (kinds.contains(Event.LINKED) && before == Event.FOLDER) {
            return Optional.of(new Obstacle(Obstacle.Kind.UNSEEN, "made a link to the folder " + name));
        }
        boolean differs =
                now == null ? before == Event.FILE || before == Event.FOLDER : !now.isDirectory() && hasChanged(now);
        if (!differs || (isTemporary(path) && kinds.equals(Set.of(Event.WROTE)))) {
            return Optional.empty();
        } else if (!kinds.contains(Event.WROTE)) {
            return Optional.of(new Obstacle(Obstacle.Kind.INPUT_CHANGED, name + " changed"));
        }
        return Optional.of(new Obstacle(
                path.startsWith(buildDirectory) ? Obstacle.Kind.OTHERS_FILE : Obstacle.Kind.FILE_OUTSIDE, name));
    }

    /** As a rule would name it on any machine. */
    private String nameOf(Path path) {
        return checkout.holds(path) ? LocalPaths.relative(module, path) : reads.fromHome(path);
    }

    private boolean hasChanged(Stat file) {
        return file.changed() > start.getEpochSecond() * 1_000_000_000L + start.getNano();
    }

    /** Spring Boot takes a prefix off each key, and gives {@code commit.id} a second name. With no key, the file counts by being there. */
    private List<Input> valuesIn(Path buildInfo) {
        Set<String> keys = seen.texts(Event.INFO_KEY);
        return keys.stream().anyMatch(key -> key.isEmpty() || key.contains("\n"))
                ? List.of(reads.input(Input.Aspect.CONTENT, buildInfo))
                : Stream.concat(
                                Stream.of(""),
                                keys.stream()
                                        .flatMap(key -> Stream.of(key, key.replace(".id.full", ".id")))
                                        .flatMap(key -> Stream.of("build." + key, "git." + key)))
                        .map(name -> reads.value(name, buildInfo))
                        .toList();
    }

    private void add(Path path, Set<Character> kinds, Set<Input> names) {
        // Native code opens unseen what Java has only asked for, as SQLite does.
        boolean read = kinds.contains(Event.READ)
                || kinds.contains(Event.LINKED)
                || (hasNativeCode
                        && !path.toString().endsWith(".class")
                        && !seen.texts(Event.INFO_FILE).contains(path.toString())
                        && Files.isRegularFile(path))
                // An unknown goal may have judged it by its time, and found nothing to do.
                || (!items.rule().isBuiltIn() && !items.rule().runsTests() && Files.isRegularFile(path));
        if (kinds.contains(Event.READ) && checkout.holds(path)) {
            opened.add(path);
        }
        if (kinds.contains(Event.LISTED)) {
            names.add(reads.input(Input.Aspect.LISTING, path));
        }
        if (read || !kinds.contains(Event.LISTED)) {
            names.addAll(reads.inputs(read ? Input.Aspect.CONTENT : Input.Aspect.PRESENCE, path));
        }
    }
}
