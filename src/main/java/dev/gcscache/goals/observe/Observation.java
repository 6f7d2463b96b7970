package dev.gcscache.goals.observe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.gcscache.agent.Event;
import dev.gcscache.agent.Journal;
import dev.gcscache.agent.Libraries;
import dev.gcscache.files.Walker;
import dev.gcscache.inputs.Places;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.Text;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Scanner;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The events of all JVMs of one run. {@link Event} names their kinds. */
public final class Observation {
    /** What a URI may hold, and Maven, Surefire or a shell would take for its own. */
    private static final Pattern SPECIAL = Pattern.compile("[^\\w/:.%-]");

    /** The kinds of event on each path. */
    final SortedMap<Path, Set<Character>> paths = new TreeMap<>();

    /** What each path was before the run, where the agent has looked. */
    final Map<Path, Character> before = new HashMap<>();

    private final Map<Character, SortedSet<String>> texts = new HashMap<>();

    /** By a path or a text, the test classes that were running when it was noted. */
    private final Map<Object, Set<String>> causes = new HashMap<>();

    /** One for each JVM that has run tests. */
    public final List<Journal> journals = new ArrayList<>();

    private int subjects;
    private boolean whole = true;
    private int jvms;
    private int exited;

    private Observation() {}

    /** Prepares the folder for the agent of tests, and returns the JVM's option. */
    public static String prepare(Path agent, Path folder, Collection<Path> watched) throws IOException {
        return prepare(agent, folder, watched.stream().collect(Collectors.toMap(path -> path, path -> Event.ENTRY)));
    }

    /** The same, where each path comes with its letter. */
    public static String prepare(Path agent, Path folder, Map<Path, Character> watched) throws IOException {
        prepare(folder, watched);
        return option(agent, folder);
    }

    /** Each path comes with one of the letters of {@link Event#WATCHED}. */
    static void prepare(Path folder, Map<Path, Character> paths) throws IOException {
        StringBuilder list = new StringBuilder();
        paths.forEach((path, letter) -> Stream.of(path, Places.real(path))
                .distinct()
                .forEach(one -> list.append(letter).append(one).append('\0')));
        Files.writeString(folder.resolve(Event.WATCHED), list);
    }

    static String option(Path agent, Path folder) {
        return "-javaagent:" + agent + "="
                + SPECIAL.matcher(folder.toUri().toASCIIString())
                        .replaceAll(
                                sign -> "%%%02X".formatted((int) sign.group().charAt(0)));
    }

    public static Observation read(Path folder) throws IOException {
        Observation all = new Observation();
        for (String name : Walker.names(folder)) {
            if (name.endsWith(Journal.SUFFIX)) {
                all.addJournal(folder.resolve(name));
            } else if (!Set.of(Event.WATCHED, Libraries.FILE, AgentJar.FOLDER).contains(name)) {
                all.addJvm(folder.resolve(name));
            }
        }
        return all;
    }

    private void addJournal(Path file) throws IOException {
        try {
            journals.add(Journal.read(file));
        } catch (EOFException killed) {
            whole = false;
        }
    }

    /** The path that a subject of a journal stands for, if it is one. */
    public static Optional<Path> pathOf(String subject) {
        try {
            return Optional.of(Path.of(subject).normalize()).filter(Path::isAbsolute);
        } catch (InvalidPathException other) {
            return Optional.empty();
        }
    }

    public boolean wasAbsent(Path path) {
        return before.getOrDefault(path, Event.NO_STATE) == Event.ABSENT;
    }

    /** The topmost files and folders that the run has made. */
    public Stream<Path> created() {
        return paths.keySet().stream().filter(path -> wasAbsent(path) && on(path).contains(Event.WROTE));
    }

    public boolean hasFailure() {
        return !texts(Event.FAILED).isEmpty();
    }

    private void addJvm(Path journal) throws IOException {
        jvms++;
        Map<Character, Integer> counts = new HashMap<>();
        Map<Path, Character> first = new HashMap<>();
        Map<String, Character> servers = new HashMap<>();
        Object last = "";
        try (Scanner events = new Scanner(Files.newInputStream(journal), UTF_8).useDelimiter("\0")) {
            while (events.hasNext() && subjects <= Event.LIMIT) {
                String event = events.next();
                if (event.length() < 2) {
                    continue;
                }
                char kind = event.charAt(0);
                String text = event.substring(2);
                counts.merge(kind, 1, Integer::sum);
                if (kind == Event.CAUSE) {
                    causes.computeIfAbsent(last, key -> new HashSet<>(2)).addAll(Text.split(text, '\n'));
                } else if (kind == Event.CONNECTED || kind == Event.REFUSED) {
                    servers.put(text, kind);
                    last = text;
                } else {
                    last = add(kind, event.charAt(1), text, first);
                }
            }
            servers.forEach((server, kind) -> addText(kind, server));
            whole &= events.ioException() == null;
        }
        if (subjects > Event.LIMIT) {
            addText(Event.BLIND, Event.TOO_MUCH);
        }
        // What one JVM has made, another may find.
        first.forEach((path, state) -> before.merge(path, state, (one, other) -> one == Event.ABSENT ? one : other));
        boolean started = journal.toString().endsWith(".events") && counts.containsKey(Event.STARTED);
        exited += started && counts.containsKey(Event.EXITED) ? 1 : 0;
        whole &= started
                && counts.containsKey(Event.ENDED)
                && counts.getOrDefault(Event.CLASS_BEGAN, 0) <= counts.getOrDefault(Event.CLASS_ENDED, 0);
    }

    /** Returns the path that the text stands for, or else the text. */
    private Object add(char kind, char state, String text, Map<Path, Character> first) {
        if (state == Event.NO_STATE && kind != Event.ASKED && kind != Event.READ && kind != Event.LISTED) {
            addText(kind, text);
            return text;
        }
        try {
            Path path = text.contains("..")
                    ? withoutDots(Path.of(text), state == Event.ABSENT && kind != Event.WROTE)
                    : Path.of(text).normalize();
            addPath(kind, path);
            if (state != Event.NO_STATE) {
                first.putIfAbsent(path, state);
            }
            return path;
        } catch (InvalidPathException e) {
            addText(Event.BLIND, "used a file whose name Maven's locale cannot spell");
        } catch (IOException e) {
            addText(Event.BLIND, "went through a link that cannot be followed, to " + text);
        }
        return text;
    }

    /** After a link, {@code ..} leads to the parent of its target, so the link counts too. */
    private Path withoutDots(Path path, boolean wasAbsent) throws IOException {
        Path way = Objects.requireNonNullElse(path.getRoot(), Path.of(""));
        for (Path name : path) {
            if (name.toString().equals("..")
                    && wasAbsent
                    && !Files.exists(way, NOFOLLOW_LINKS)
                    && File.separatorChar == '/') {
                // The way ends here, whatever lies where it would lead.
                return way;
            } else if (name.toString().equals("..") && Files.isSymbolicLink(way)) {
                addPath(Event.ASKED, way);
                way = LocalPaths.real(way);
            }
            way = way.resolve(name).normalize();
        }
        return way;
    }

    void addPath(char kind, Path path) {
        Set<Character> kinds = paths.computeIfAbsent(path, key -> new HashSet<>(2));
        subjects += kinds.isEmpty() ? 1 : 0;
        kinds.add(kind);
    }

    void addText(char kind, String text) {
        subjects += texts.computeIfAbsent(kind, key -> new TreeSet<>()).add(text) ? 1 : 0;
    }

    public SortedSet<String> texts(char kind) {
        return texts.getOrDefault(kind, Collections.emptySortedSet());
    }

    public Set<Character> on(Path path) {
        return paths.getOrDefault(path, Set.of());
    }

    /** The test classes that caused the events of a path or a text, as far as that is known. */
    Set<String> testsOf(Object subject) {
        return causes.getOrDefault(subject, Set.of());
    }

    /** The sets of tests that began, each by the name in {@code TEST-<name>.xml}, without a suffix. Most are classes. */
    public SortedSet<String> testClasses() {
        return texts(Event.CLASS_BEGAN);
    }

    /** Whether each JVM, and each set of tests in it, was observed from its start to an orderly end. */
    public boolean isWhole() {
        return whole;
    }

    /** Whether so many JVMs, and no others, were observed from their start to their end. */
    boolean hasExited(int expected) {
        return jvms == expected && exited == expected;
    }

    public boolean isEmpty() {
        return jvms == 0;
    }
}
