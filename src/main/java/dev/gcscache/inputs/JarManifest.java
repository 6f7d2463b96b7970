package dev.gcscache.inputs;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The parts of a manifest that count, each as its lines. */
public record JarManifest(List<String> lines) {
    /** These say where and with which tools a jar was made. */
    private static final Predicate<String> MAKER = named(
            "Manifest-Version|Archiver-Version|Created-By|Built-By|Build-Jdk(-Spec)?|Java-Version|Build-Tool(-Jdk-Spec)?|Bnd-LastModified");

    private static final Predicate<String> FOR_JVM = named("Multi-Release|Sealed|Can-[\\w-]+");
    private static final Predicate<String> OUT_OF_SIGHT = named("(Boot-)?Class-Path|(Premain|Agent)-Class");
    private static final Predicate<String> SECTION = named("Name");

    private static Predicate<String> named(String names) {
        return Pattern.compile("(?is)(" + names + "):.*").asMatchPredicate();
    }

    /** It has no line for a jar or a folder without one. */
    public static JarManifest in(Path entry) throws IOException {
        return of(EntryFiles.read(entry, EntryFiles.MANIFEST));
    }

    static JarManifest of(String text) {
        return new JarManifest(text.replaceAll("\\r?\\n ", "")
                .lines()
                .filter(line -> !line.isEmpty())
                .toList());
    }

    /** Without what says how the jar was made. */
    public String all() {
        return join(lines.stream().filter(MAKER.negate()));
    }

    public String attribute(String name) {
        return join(lines.stream().filter(named(Pattern.quote(name))));
    }

    /** What the JVM itself acts on, and the sections, which seal packages and sign classes. */
    public String forJvm() {
        return join(Stream.concat(
                lines.stream().filter(FOR_JVM.or(OUT_OF_SIGHT)), lines.stream().dropWhile(SECTION.negate())));
    }

    /** Whether it makes its jar an agent, or has the JVM open other jars. */
    public boolean leadsOutOfSight() {
        return lines.stream().anyMatch(OUT_OF_SIGHT);
    }

    private static String join(Stream<String> lines) {
        return lines.collect(Collectors.joining("\n"));
    }
}
