package dev.gcscache.goals.observe;

import dev.gcscache.agent.AskedNames;
import dev.gcscache.agent.Event;
import dev.gcscache.goals.inputs.WatchedEntries;
import dev.gcscache.goals.inputs.WatchedEntries.Release;
import dev.gcscache.inputs.EntryFiles;
import dev.gcscache.inputs.Fingerprints;
import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.JarListing;
import dev.gcscache.inputs.NameSet;
import dev.gcscache.inputs.Places;
import dev.gcscache.machine.FileNames;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipException;

/**
 * The released jars on the class path of tests or of javac as inputs. Each counts by those of its files whose names were asked of any jar, so it
 * also counts by lacking the others. A jar whose version is that of the run is not opened.
 */
record ReleasedJars(WatchedEntries entries, Fingerprints fingerprints) {
    /** The hash of a jar for which no other version will do. */
    private static final String WHOLE = "whole";

    /** The hash of a jar that might as well not be there. */
    private static final String UNUSED = "";

    private static final int HASH_LENGTH = 24;

    /** Stand among the attributes of the manifest that were asked for. */
    private static final String LISTING = "/";

    private static final String ALL_ATTRIBUTES = "*";
    /** Stands for all classes and sources of a folder, after that folder's name. */
    private static final String PACKAGE = "*";

    private static final Input ALL_JARS = new Input.ClassPath("");

    /** In each spelling. */
    Set<Path> files() {
        return entries.releases().values().stream()
                .flatMap(jar -> Stream.of(jar.file(), Places.real(jar.file())))
                .collect(Collectors.toSet());
    }

    /** {@code ownFiles} are the names that were found in the project's own entries, in front of which a new jar may come. */
    Set<Input> usedBy(Observation seen, Collection<String> ownFiles) throws IOException {
        Set<Input> inputs = new HashSet<>();
        if (!entries.watchesReleases()) {
            return inputs;
        }
        NameSet asked = NameSet.of(IntStream.concat(
                        seen.texts(Event.NAMES).stream()
                                .flatMap(hashes -> Stream.of(hashes.split(" ", 0)))
                                .mapToInt(hash -> Integer.parseUnsignedInt(hash, 16)),
                        Stream.concat(ownFiles.stream(), soughtByJavac(seen))
                                .flatMapToInt(name -> IntStream.of(AskedNames.hashes(name))))
                .distinct()
                .toArray());
        asked.pieces().forEach(piece -> inputs.add(new Input.ClassPath(piece)));
        // It must answer as it will for a later build.
        NameSet names = NameSet.read(asked.pieces());
        boolean isUnseen =
                seen.texts(Event.NAMES).isEmpty() && seen.texts(Event.SOUGHT).isEmpty();
        if (!seen.texts(Event.CLASS_PATH).isEmpty() || isUnseen) {
            inputs.add(ALL_JARS);
        }
        for (Map.Entry<String, Release> jar : entries.releases().entrySet()) {
            inputs.add(
                    isUnseen ? whole(jar.getKey(), jar.getValue()) : usedBy(seen, jar.getKey(), jar.getValue(), names));
        }
        // Whatever opens jars beside javac would open a new one too.
        if (!seen.texts(Event.SOUGHT).isEmpty()
                && files().stream().anyMatch(jar -> seen.on(jar).contains(Event.READ))) {
            inputs.add(ALL_JARS);
        }
        return inputs;
    }

    /** A name may be that of a file or of a package. The search of the unnamed package is not seen. */
    private static Stream<String> soughtByJavac(Observation seen) {
        return seen.texts(Event.SOUGHT).stream().flatMap(name -> Stream.of(name, name + "/" + PACKAGE, PACKAGE));
    }

    private static Input whole(String name, Release jar) {
        return new Input.Jar(name, jar.version(), WHOLE, "");
    }

    /** A descriptor holds the jar's version, and means nothing on a class path. */
    private static boolean isInSoughtPackage(String file, NameSet names) {
        return (file.endsWith(".class") || file.endsWith(".java"))
                && !file.endsWith(EntryFiles.MODULE)
                && names.mayHave(file.substring(0, file.lastIndexOf('/') + 1) + PACKAGE);
    }

    private Input usedBy(Observation seen, String name, Release jar, NameSet names) throws IOException {
        Set<Character> kinds = new HashSet<>();
        Set<String> asked = new TreeSet<>();
        for (Path spelling : List.of(jar.file(), Places.real(jar.file()))) {
            kinds.addAll(seen.on(spelling));
            seen.texts(Event.ATTRIBUTE).stream()
                    .filter(text -> text.endsWith("\n" + spelling))
                    .map(text -> text.startsWith("\n") ? ALL_ATTRIBUTES : text.substring(0, text.indexOf('\n')))
                    .forEach(asked::add);
        }
        if (kinds.contains(Event.LISTED)) {
            asked.add(LISTING);
        }
        // A jar of which nothing was seen may have been opened under another name.
        return kinds.isEmpty() || !Set.of(Event.ASKED, Event.LISTED).containsAll(kinds)
                ? whole(name, jar)
                : new Input.Jar(name, jar.version(), hash(jar, asked, names), String.join(" ", asked));
    }

    private String hash(Release jar, Collection<String> asked, NameSet names) throws IOException {
        JarListing listing;
        try {
            listing = fingerprints.ofRelease(jar.file());
        } catch (ZipException noArchive) {
            return WHOLE;
        }
        StringBuilder text = new StringBuilder();
        for (JarListing.Item item : listing.items()) {
            if (names.mayHave(item.name()) || isInSoughtPackage(item.name(), names)) {
                text.append(
                                item.name().equals(EntryFiles.MANIFEST) && !asked.contains(ALL_ATTRIBUTES)
                                        ? item.name()
                                        : item)
                        .append('\0');
            } else if (asked.contains(LISTING)) {
                text.append(item.name()).append('\0');
            }
        }
        for (String name : asked) {
            text.append(
                            name.equals(ALL_ATTRIBUTES)
                                    ? listing.manifest().all()
                                    : listing.manifest().attribute(name))
                    .append('\0');
        }
        if (listing.manifest().leadsOutOfSight()) {
            return WHOLE;
        }
        return text.isEmpty()
                ? UNUSED
                : Hashes.sha256(FileNames.encode(text + listing.manifest().forJvm()))
                        .substring(0, HASH_LENGTH);
    }

    /** Of those among a run's inputs that are about jars. A jar that it needed and that is gone has none, and a new one that matters has. */
    Map<Input, String> values(Collection<Input> inputs) throws IOException {
        Map<String, Input.Jar> earlier = new HashMap<>();
        Set<String> pieces = new HashSet<>();
        for (Input input : inputs) {
            if (input instanceof Input.Jar jar) {
                earlier.put(jar.name(), jar);
            } else if (input instanceof Input.ClassPath piece) {
                pieces.add(piece.names());
            }
        }
        Map<Input, String> values = new HashMap<>();
        if (pieces.isEmpty()) {
            return values;
        }
        boolean allCount = inputs.contains(ALL_JARS);
        NameSet names = NameSet.read(pieces);
        Set<String> unused = new HashSet<>();
        for (Map.Entry<String, Release> named : entries.releases().entrySet()) {
            Release jar = named.getValue();
            Input.Jar used = earlier.remove(named.getKey());
            if (used != null) {
                values.put(used, holds(used, jar, names) ? "" : jar.version());
            } else if (allCount || !hash(jar, List.of(), names).equals(UNUSED)) {
                values.put(whole(named.getKey(), jar), "new");
            }
            if (!allCount && (used == null || used.hash().equals(UNUSED))) {
                unused.add(named.getKey());
            }
        }
        earlier.values().stream()
                .filter(gone -> !allCount && gone.hash().equals(UNUSED))
                .forEach(gone -> values.put(gone, ""));
        String order = entries.order().stream()
                .filter(name -> !unused.contains(name))
                .toList()
                .toString();
        pieces.forEach(piece -> values.put(new Input.ClassPath(piece), order));
        return values;
    }

    private boolean holds(Input.Jar used, Release jar, NameSet names) throws IOException {
        return used.version().equals(jar.version())
                || (!used.hash().equals(WHOLE)
                        && used.hash()
                                .equals(hash(
                                        jar,
                                        used.asked().isEmpty() ? List.of() : Text.split(used.asked(), ' '),
                                        names)));
    }
}
