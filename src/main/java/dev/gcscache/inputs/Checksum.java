package dev.gcscache.inputs;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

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
        return before.isEmpty() || inputs.isEmpty()
                ? List.of()
                : NamedHashes.differing(before, inputs).stream()
                        .map(name -> change(name, before))
                        .toList();
    }

    /** The real path of each input, and that of the link that may stand for it. */
    public Set<Path> realFiles() {
        return files.values().stream().flatMap(Places::fileAndLink).collect(Collectors.toSet());
    }

    private InputChange change(String name, Map<String, String> before) {
        InputChange.Kind kind = InputChange.kindOf(name, before, inputs);
        if (kind != InputChange.Kind.CHANGED) {
            return new InputChange(shown(name), kind);
        }
        String content = InputHash.withoutMode(before.getOrDefault(name, ""));
        return content.equals(InputHash.withoutMode(inputs.getOrDefault(name, "")))
                ? new InputChange(name, InputChange.Kind.MODE)
                : change(name, "SHA-256", content);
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
