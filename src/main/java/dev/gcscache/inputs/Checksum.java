package dev.gcscache.inputs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * What an entry was made from.
 *
 * @param inputs a short hash of each input, by its name; empty when there are too many to record
 * @param files the input files, by the same names
 */
public record Checksum(String value, Map<String, String> inputs, Map<String, Path> files) {
    /** The name of the literal among the inputs; no relative path starts with a slash. */
    static final String LITERAL = "/checksumValue";

    /** How the inputs differ from those of an earlier checksum, as far as both record them. */
    public List<InputChange> changesFrom(String earlier, Map<String, String> before) {
        if (before.isEmpty() && inputs.size() == 1) {
            return List.of(change(inputs.keySet().iterator().next(), "MD5", earlier));
        }
        SortedSet<String> names = new TreeSet<>(before.keySet());
        names.addAll(inputs.keySet());
        List<InputChange> changes = new ArrayList<>();
        for (String name : before.isEmpty() || inputs.isEmpty() ? Set.<String>of() : names) {
            String hash = before.get(name);
            if (hash == null || !inputs.containsKey(name)) {
                changes.add(new InputChange(shown(name), hash == null ? InputChange.Kind.NEW : InputChange.Kind.GONE));
            } else if (!hash.equals(inputs.get(name))) {
                String content = InputHash.withoutMode(hash);
                changes.add(
                        content.equals(InputHash.withoutMode(inputs.getOrDefault(name, "")))
                                ? new InputChange(name, InputChange.Kind.MODE)
                                : change(name, "SHA-256", content));
            }
        }
        return changes;
    }

    private InputChange change(String name, String algorithm, String earlierHash) {
        Path file = files.get(name);
        boolean lineEnds = file != null && LineEnds.aloneDiffer(file, algorithm, earlierHash);
        return new InputChange(shown(name), lineEnds ? InputChange.Kind.LINE_ENDS : InputChange.Kind.CHANGED);
    }

    private static String shown(String input) {
        return input.equals(LITERAL) ? "checksumValue" : input;
    }
}
