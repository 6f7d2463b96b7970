package dev.gcscache.goals.observe;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.gcscache.agent.Event;
import dev.gcscache.files.Walker;
import dev.gcscache.goals.inputs.ForkSettings;
import dev.gcscache.goals.inputs.GoalKey;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.inputs.WatchedEntries;
import dev.gcscache.goals.outputs.OutputSurvey;
import dev.gcscache.inputs.Checkout;
import dev.gcscache.inputs.Fingerprints;
import dev.gcscache.inputs.Places;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.Links;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.session.Build;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Names what a run can read in a way that is the same on every machine, and hashes it as it is now. The name of a read is a
 * part's name: the letter of its {@link Event}, and its subject. A file in a watched entry is {@code entry!file}.
 */
public final class Reads {
    private static final String REPOSITORY = "$repository/";
    private static final String HOME = "~/";
    private static final String ABSENT = "absent";

    /** With {@link Event#ALL_PROPERTIES}: the project's own code went through them, and may use any that was typed. */
    static final String TYPED = "typed";

    private final Build build;
    private final Checkout checkout;
    private final ForkSettings fork;
    private final Map<String, Path> entries;
    private final Map<Path, String> entryNames = new HashMap<>();
    private final Map<Path, Optional<NavigableMap<String, String>>> jars = new HashMap<>();
    private final Fingerprints fingerprints;
    private final Predicate<Path> gone;
    private final Instant start;
    private final Set<String> typed;
    private final Map<Path, String> links = new HashMap<>();

    /** {@code gone} tells what will not be there when the tests start. */
    Reads(RuleItems items, Fingerprints fingerprints, Instant start, Predicate<Path> gone) {
        this.start = start;
        this.typed = items.goal().userProperties().keySet();
        this.build = items.build();
        this.checkout = items.checkout();
        this.fork = new ForkSettings(items);
        this.entries = WatchedEntries.of(items).byName();
        this.fingerprints = fingerprints;
        this.gone = gone;
        // Where these lie is the machine's affair.
        Stream.of(checkout.top(), build.repository(), build.environment().userHome())
                .forEach(folder -> links.put(folder, ""));
        entries.forEach(
                (name, path) -> Stream.of(path, Places.real(path)).forEach(spelling -> entryNames.put(spelling, name)));
    }

    /** As they are before the goal runs, when its earlier files will have been deleted. */
    public static Reads before(RuleItems items, OutputSurvey survey, Fingerprints fingerprints) {
        Path module = items.build().baseDir();
        Path buildDirectory = items.goal().layout().buildDirectory();
        Predicate<Path> ignored = items.ignoredFiles();
        return new Reads(
                items,
                fingerprints,
                Instant.now(),
                path -> ignored.test(path)
                        || (path.startsWith(buildDirectory) && survey.vanishes(LocalPaths.relative(module, path))));
    }

    public static String name(char kind, String subject) {
        return GoalKey.READ + kind + subject;
    }

    /** The watched entry that holds the path. */
    Optional<Path> entryOf(Path path) {
        return Stream.iterate(path, Objects::nonNull, Path::getParent)
                .filter(entryNames::containsKey)
                .findFirst();
    }

    String subject(Path path) {
        Path entry = entryOf(path).orElse(null);
        if (entry != null) {
            return entryNames.get(entry) + "!" + LocalPaths.relative(entry, path);
        } else if (path.startsWith(build.repository())) {
            return REPOSITORY + LocalPaths.relative(build.repository(), path);
        } else if (checkout.holds(path)) {
            return "./" + LocalPaths.relative(build.baseDir(), path);
        }
        Path home = build.environment().userHome();
        return home.getParent() != null && path.startsWith(home)
                ? HOME + LocalPaths.relative(home, path)
                : path.toString();
    }

    /** The hash of each of these names that is a read. */
    public Map<String, String> hash(Collection<String> names) throws IOException {
        Map<String, String> hashes = new HashMap<>();
        for (String name : names) {
            if (name.startsWith(GoalKey.READ) && name.length() > GoalKey.READ.length()) {
                String value = value(name.charAt(GoalKey.READ.length()), name.substring(GoalKey.READ.length() + 1));
                hashes.put(name, Hashes.sha256(FileNames.encode(name + value)));
            }
        }
        return hashes;
    }

    /** The names that stand for all variables and properties now, if the reads have those. */
    public Set<String> expanded(Collection<String> names) {
        Set<String> all = new HashSet<>(names);
        if (all.contains(name(Event.ALL_VARIABLES, ""))) {
            fork.allVariables().forEach(variable -> all.add(name(Event.VARIABLE, variable)));
        }
        if (all.contains(name(Event.ALL_PROPERTIES, ""))) {
            fork.allProperties().forEach(property -> all.add(name(Event.PROPERTY, property)));
        }
        if (all.contains(name(Event.ALL_PROPERTIES, TYPED))) {
            typed.stream()
                    .filter(property -> !property.startsWith("gcs-cache.")
                            && !fork.property(property).isEmpty())
                    .forEach(property -> all.add(name(Event.PROPERTY, property)));
        }
        return all;
    }

    private String value(char kind, String subject) throws IOException {
        return switch (kind) {
            case Event.VARIABLE -> checkout.portable(fork.variable(subject), build);
            case Event.PROPERTY -> checkout.portable(fork.property(subject), build);
            case Event.ALL_VARIABLES, Event.ALL_PROPERTIES -> "";
            case Event.DATE -> Days.value(subject, start);
            default -> ofPlace(kind, subject);
        };
    }

    private String ofPlace(char kind, String subject) throws IOException {
        int mark = subject.indexOf('!');
        Path entry = mark < 0 ? null : entries.get(subject.substring(0, mark));
        String inner = subject.substring(mark + 1);
        if (entry != null && jar(entry).isPresent()) {
            return gone.test(entry) ? ABSENT : inJar(kind, inner, jar(entry).orElseThrow());
        }
        Optional<Path> path = entry != null
                ? LocalPaths.tryResolve(entry, inner)
                : subject.startsWith(REPOSITORY)
                        ? LocalPaths.tryResolve(build.repository(), subject.substring(REPOSITORY.length()))
                        : subject.startsWith(HOME)
                                ? LocalPaths.tryResolve(
                                        build.environment().userHome(), subject.substring(HOME.length()))
                                : LocalPaths.tryResolve(build.baseDir(), subject);
        return path.isEmpty() ? ABSENT : onDisk(kind, path.get()) + linksTo(path.get());
    }

    /** Where each link on the way leads, since a test can ask for that. Empty if there is none. */
    private String linksTo(Path path) throws IOException {
        String known = links.get(path);
        Path parent = path.getParent();
        if (known != null || parent == null) {
            return known == null ? "" : known;
        }
        String way = linksTo(parent);
        if (isLink(path) && !gone.test(path)) {
            way += "\0" + path.getFileName() + "\0" + checkout.portable(Links.target(path), build);
            way += Files.exists(path) ? "\0" + checkout.portable(FileNames.toText(path.toRealPath()), build) : "";
        }
        links.put(path, way);
        return way;
    }

    private static boolean isLink(Path path) {
        try {
            return Links.isLink(path, Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS));
        } catch (IOException absent) {
            return false;
        }
    }

    /** The files in an entry, if it is a jar. */
    private Optional<NavigableMap<String, String>> jar(Path entry) throws IOException {
        if (!jars.containsKey(entry)) {
            jars.put(entry, Files.isRegularFile(entry) ? Optional.of(fingerprints.inJar(entry)) : Optional.empty());
        }
        return jars.getOrDefault(entry, Optional.empty());
    }

    /** Whether a path, which may lie in a watched jar, is neither a file nor a folder. */
    boolean isAbsent(Path path) throws IOException {
        return ofPlace(Event.ASKED, subject(path)).startsWith(ABSENT);
    }

    private static String inJar(char kind, String name, NavigableMap<String, String> files) {
        if (name.isEmpty()) {
            return kind == Event.ASKED ? "jar" : (kind == Event.LISTED ? files.keySet() : files).toString();
        } else if (files.containsKey(name)) {
            return kind == Event.ASKED && name.endsWith(".class") ? "file" : requireNonNull(files.get(name));
        }
        return files.subMap(name + "/", name + "0").isEmpty() ? ABSENT : "folder";
    }

    /** Whoever asks for a file may take its size. Scanners ask for each class, and do not. */
    private String onDisk(char kind, Path path) throws IOException {
        if (!Files.exists(path) || gone.test(path)) {
            return ABSENT;
        } else if (Files.isDirectory(path)) {
            return kind == Event.LISTED
                    ? Walker.names(path).stream()
                            .filter(name -> !gone.test(FileNames.resolve(path, name)))
                            .sorted()
                            .toList()
                            .toString()
                    : "folder";
        } else if (!Files.isRegularFile(path) || !Files.isReadable(path)) {
            return "closed";
        }
        return kind == Event.READ
                ? fingerprints.ofFile(path)
                : path.toString().endsWith(".class") ? "file" : Files.size(path) + " " + Files.isExecutable(path);
    }
}
