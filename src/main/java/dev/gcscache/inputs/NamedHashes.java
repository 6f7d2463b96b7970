package dev.gcscache.inputs;

import dev.gcscache.machine.FileNames;
import dev.gcscache.text.Hashes;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Named parts, each with a hash, of which every key and checksum consists. Stored keys depend on each of these forms. */
public final class NamedHashes {
    private NamedHashes() {}

    /** The text may hold a file's name that is no Unicode. */
    public static String hash(String text) {
        return Hashes.sha256(FileNames.encode(text));
    }

    /** One hash of names and their hashes, in the order given. */
    public static String digest(Collection<Map.Entry<String, String>> parts) {
        StringBuilder all = new StringBuilder();
        parts.forEach(part ->
                all.append(part.getKey()).append('\0').append(part.getValue()).append('\n'));
        return hash(all.toString());
    }

    /** The hash of one part that stands for many files. */
    public static String ofFiles(SortedMap<String, String> hashes) {
        return hash(hashes.toString());
    }

    /** The names that are new, gone or changed. */
    public static <K extends Comparable<K>> SortedSet<K> differing(Map<K, String> earlier, Map<K, String> now) {
        return Stream.concat(earlier.keySet().stream(), now.keySet().stream())
                .filter(name -> !Objects.equals(earlier.get(name), now.get(name)))
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
