package dev.gcscache.core.goals.tests;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gcscache.agent.Event;
import dev.gcscache.core.files.scan.Walker;
import dev.gcscache.core.places.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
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
    /** How many sets of tests have begun and not ended. */
    private int openClasses;

    private boolean whole = true;
    private int jvms;

    private Observation() {}

    /** Prepares the folder for the agent, and returns the JVM's option. */
    public static String prepare(Path agent, Path folder, Collection<Path> watched) throws IOException {
        Files.writeString(
                folder.resolve(Event.WATCHED),
                watched.stream()
                        .flatMap(entry -> Stream.of(entry, Places.real(entry)))
                        .map(entry -> entry + "\0")
                        .distinct()
                        .collect(Collectors.joining()));
        return "-javaagent:" + agent + "="
                + SPECIAL.matcher(folder.toUri().toASCIIString())
                        .replaceAll(
                                sign -> "%%%02X".formatted((int) sign.group().charAt(0)));
    }

    public static Observation read(Path folder) throws IOException {
        Observation all = new Observation();
        for (String name : Walker.names(folder)) {
            if (!name.equals(Event.WATCHED)) {
                all.addJvm(name, new String(Files.readAllBytes(folder.resolve(name)), UTF_8));
            }
        }
        return all;
    }

    private void addJvm(String name, String journal) {
        jvms++;
        Set<Character> kinds = new HashSet<>();
        Map<Path, Character> first = new HashMap<>();
        for (String event : journal.split("\0", -1)) {
            if (event.length() >= 2) {
                kinds.add(event.charAt(0));
                add(event.charAt(0), event.charAt(1), event.substring(2), first);
            }
        }
        // What one JVM has made, another may find.
        first.forEach((path, state) -> before.merge(path, state, (one, other) -> one == Event.ABSENT ? one : other));
        whole &= name.endsWith(".events")
                && kinds.contains(Event.STARTED)
                && kinds.contains(Event.ENDED)
                && openClasses <= 0;
        openClasses = 0;
    }

    private void add(char kind, char state, String text, Map<Path, Character> first) {
        openClasses += kind == Event.CLASS_BEGAN ? 1 : kind == Event.CLASS_ENDED ? -1 : 0;
        if (state == Event.NO_STATE && kind != Event.ASKED && kind != Event.READ && kind != Event.LISTED) {
            texts.computeIfAbsent(kind, key -> new TreeSet<>()).add(text);
            return;
        }
        try {
            Path path = Path.of(text).normalize();
            paths.computeIfAbsent(path, key -> new HashSet<>()).add(kind);
            if (state != Event.NO_STATE) {
                first.putIfAbsent(path, state);
            }
        } catch (InvalidPathException e) {
            texts.computeIfAbsent(Event.BLIND, key -> new TreeSet<>())
                    .add("used a file whose name Maven's locale cannot spell");
        }
    }

    public SortedSet<String> texts(char kind) {
        return texts.getOrDefault(kind, Collections.emptySortedSet());
    }

    public Set<Character> on(Path path) {
        return paths.getOrDefault(path, Set.of());
    }

    /** The sets of tests that began, each by the name in {@code TEST-<name>.xml}, without a suffix. Most are classes. */
    public SortedSet<String> testClasses() {
        return texts(Event.CLASS_BEGAN);
    }

    /** Whether each JVM, and each set of tests in it, was observed from its start to an orderly end. */
    boolean isWhole() {
        return whole;
    }

    boolean isEmpty() {
        return jvms == 0;
    }
}
