package dev.gcscache.goals.observe;

import static java.util.Objects.requireNonNull;

import dev.gcscache.agent.Event;
import dev.gcscache.files.Walker;
import dev.gcscache.goals.inputs.JvmSettings;
import dev.gcscache.goals.inputs.KeyParts;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.inputs.Checkout;
import dev.gcscache.inputs.EntryFiles;
import dev.gcscache.inputs.Input;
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
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Tells the inputs of a run among the paths that it touched. */
public final class FileReads {
    private static final Set<Character> ONLY_ASKED = Set.of(Event.ASKED);

    /** The files of the checkout that {@link #inputs} has found to be read. */
    final List<Path> opened = new ArrayList<>();

    /** For each of the {@link #inputs} that is a file or a folder of its own, the paths by which the run came to it. */
    public final Map<Input, Set<Object>> sources = new HashMap<>();

    private final RuleItems items;
    private final Observation seen;
    private final boolean hasNativeCode;
    private final Checkout checkout;
    private final TouchedPaths touched;
    private final List<Obstacle> obstacles;
    private final Reads reads;

    /** {@code made} are the names of the files that the goal has left in the module. It adds to the obstacles. */
    public FileReads(KeyParts declared, Observation seen, Set<String> made, Instant start, List<Obstacle> obstacles) {
        this.items = declared.items;
        LinkedModule.respell(seen, items, obstacles);
        this.obstacles = obstacles;
        this.seen = seen;
        this.hasNativeCode = seen.paths.values().stream().anyMatch(kinds -> kinds.contains(Event.LOADED));
        this.checkout = items.checkout();
        this.touched = new TouchedPaths(items, seen, declared.outputs.areas(), made, start);
        this.reads = new Reads(declared, touched.start, touched::isGone);
    }

    /** As they were before the run. */
    public Reads reads() {
        return reads;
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
        for (Map.Entry<Path, Set<Character>> use : seen.paths.entrySet()) {
            Path path = use.getKey();
            Set<Character> kinds = use.getValue();
            if ((absent != null && path.startsWith(absent) && kinds.equals(ONLY_ASKED))
                    || (passesGit && path.startsWith(git))
                    || releases.contains(path)
                    || !touched.counts(path, kinds, reads)) {
                continue;
            }
            touched.obstacle(path, kinds, reads).ifPresent(one -> obstacles.add(one.by(seen.testsOf(path))));
            if (seen.wasAbsent(path) && !touched.created.contains(path)) {
                notFound.add(path.toString());
            }
            if (touched.isScratch(path, kinds)) {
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
                if (kinds.contains(Event.LOADED) && touched.isCache(path)) {
                    addNeighbours(path, own);
                }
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

    /** The system may load them for a library, unseen. */
    private void addNeighbours(Path library, Set<Input> inputs) throws IOException {
        Path folder = requireNonNull(library.getParent());
        for (String name : Files.isDirectory(folder) ? Walker.names(folder) : List.<String>of()) {
            inputs.add(reads.input(Input.Aspect.CONTENT, FileNames.resolve(folder, name)));
        }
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
                    } else if (!LocalDate.ofInstant(touched.start, zone).equals(LocalDate.now(zone))) {
                        obstacles.add(new Obstacle(Obstacle.Kind.INPUT_CHANGED, "the date changed"));
                    } else {
                        inputs.add(new Input.Day(zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId()));
                    }
                });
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
