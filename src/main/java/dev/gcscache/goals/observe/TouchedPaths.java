package dev.gcscache.goals.observe;

import dev.gcscache.agent.Event;
import dev.gcscache.files.HiddenFolders;
import dev.gcscache.files.Stat;
import dev.gcscache.files.TreeItem;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.inputs.Checkout;
import dev.gcscache.inputs.Places;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.report.Obstacle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells the paths that count for a run from the machine's, its own and its temporary ones. */
final class TouchedPaths {
    /** These describe the machine, and differ in each container. */
    private static final Pattern MACHINE = Pattern.compile(
            "/(proc|sys|dev(?!/shm/))(/.*)?|/etc/(hosts|hostname|resolv\\.conf|nsswitch\\.conf|machine-id)|/etc/java[^/]*(/.*)?|.*[/\\\\]\\.(attach|java)_pid\\d+");

    private static final Pattern AGENT = Pattern.compile(".*[/\\\\]agents[/\\\\]agent-\\p{XDigit}{16}\\.jar");
    private static final Pattern SUREFIRE = Pattern.compile("(?s)surefire\\d+(/.*)?");

    /** Of the first JVM that was watched. */
    final Instant start;

    final Set<Path> created = new HashSet<>();

    private final RuleItems items;
    private final Observation seen;
    private final OutputAreas areas;
    private final Set<String> made;
    private final Path module;
    private final Checkout checkout;
    private final Path buildDirectory;
    private final Predicate<Path> ignored;
    private final List<Path> jdks;
    private final List<Path> caches;
    private final List<Path> temporary;

    /** The outputs, the temporary folders and what is ignored in the home. Each machine has other folders above them. */
    private final List<Path> given = new ArrayList<>();

    /** {@code made} are the names of the files that the goal has left in the module. */
    TouchedPaths(RuleItems items, Observation seen, OutputAreas areas, Set<String> made, Instant start) {
        this.made = made;
        this.items = items;
        this.seen = seen;
        this.areas = areas;
        // What Surefire downloads before it starts a JVM has not changed under the tests.
        this.start = seen.texts(Event.BEGAN).stream()
                .map(millis -> Instant.ofEpochMilli(Long.parseLong(millis)))
                .min(Comparator.naturalOrder())
                .orElse(start);
        this.module = items.build().baseDir();
        this.checkout = items.checkout();
        this.buildDirectory = items.goal().layout().buildDirectory();
        this.ignored = items.ignoredFiles();
        // Up to Java 8, the runtime lies inside the JDK.
        this.jdks = spellings(seen.texts(Event.JAVA_HOME).stream().map(home -> home.replaceFirst("[/\\\\]jre$", "")));
        // Another goal may be there to fill them, and Windows installs programs among them.
        this.caches = items.rule().runsTests() && !items.build().environment().isWindows()
                ? spellings(items.build().environment().cacheFolders().stream().map(Path::toString))
                : List.of();
        this.temporary = Stream.concat(spellings(seen.texts(Event.STARTED).stream()).stream(), caches.stream())
                .toList();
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
    }

    private List<Path> spellings(Stream<String> folders) {
        return folders.flatMap(folder -> LocalPaths.tryResolve(module, folder).stream())
                .flatMap(path -> Stream.of(path.normalize(), Places.real(path)))
                .toList();
    }

    /** Whether the path will not be there when the next run starts, or does not matter. */
    boolean isGone(Path path) {
        return isCreated(path) || isPassedOver(path) || made.contains(LocalPaths.relative(module, path));
    }

    /** Whether it is a temporary file that the run has made, or only written. */
    boolean isScratch(Path path, Set<Character> kinds) {
        return isTemporary(path) && !isNewCache(path) && (created.contains(path) || kinds.equals(Set.of(Event.WROTE)));
    }

    /** It has a fixed name and stays, so its absence counts: the next run may find something in it. */
    private boolean isNewCache(Path path) {
        return created.contains(path) && isCache(path) && Files.exists(path);
    }

    boolean isCache(Path path) {
        return isTemporary(path) && caches.stream().anyMatch(path::startsWith);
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

    boolean counts(Path path, Set<Character> kinds, Reads reads) {
        boolean onlyAsked = !kinds.contains(Event.LISTED) && !kinds.contains(Event.LINKED);
        return !isCreated(path.getParent())
                && !isPassedOver(path)
                && !MACHINE.matcher(path.toString()).matches()
                && jdks.stream().noneMatch(path::startsWith)
                && !(onlyAsked && !isNewCache(path) && given.stream().anyMatch(folder -> folder.startsWith(path)))
                // A file that it has replaced unread is its own.
                && !(made.contains(LocalPaths.relative(module, path))
                        && !created.contains(path)
                        && !kinds.contains(Event.READ))
                && !(reads.entryOf(path).isEmpty() && isRelease(path))
                && !AGENT.matcher(path.toString()).matches();
    }

    /** Their coordinates are in the key, or follow from those of the plugin. */
    private boolean isRelease(Path path) {
        return seen.before.getOrDefault(path, Event.ABSENT) == Event.FILE
                && !path.toString().contains("-SNAPSHOT")
                && (items.build()
                                .repositoryOf(path)
                                .filter(folder -> path.startsWith(folder.resolve("org/apache/maven/surefire")))
                                .isPresent()
                        || ArtifactFingerprint.isRelease(path, items.build().repositories()));
    }

    /** What the run has done to the path that a hit would not, or that cannot be seen into. */
    Optional<Obstacle> obstacle(Path path, Set<Character> kinds, Reads reads) throws IOException {
        char before = seen.before.getOrDefault(path, Event.NO_STATE);
        Stat now = Files.exists(path) ? Stat.of(path) : null;
        if (now != null && now.kind() == TreeItem.Kind.SYMLINK && !hasChanged(now)) {
            now = Stat.of(path.toRealPath());
        }
        // As a rule would name it on any machine.
        String name = checkout.holds(path) ? LocalPaths.relative(module, path) : reads.fromHome(path);
        if (created.contains(path)) {
            boolean stays = now != null
                    && !path.startsWith(buildDirectory)
                    && !isTemporary(path)
                    && !areas.holdsResult(name)
                    && !areas.isScratch(name);
            return stays ? Optional.of(new Obstacle(Obstacle.Kind.TRACE, name)) : Optional.empty();
        } else if (kinds.contains(Event.LOADED) && before != Event.ABSENT && !isCache(path)) {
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

    private boolean hasChanged(Stat file) {
        return file.changed() > start.getEpochSecond() * 1_000_000_000L + start.getNano();
    }
}
