package dev.gcscache.inputs;

import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** How one input of a checksum differs from what it was. */
public record InputChange(String name, Kind kind) {
    /** The ways to differ. */
    public enum Kind {
        NEW,
        GONE,
        CHANGED,
        /** Its content is the same now, but may have been another in between. */
        REWRITTEN,
        LINE_ENDS,
        MODE
    }

    /** Of two keys of a goal, each a hash by the written form of its input. Declared files come first. */
    public static List<InputChange> between(Map<String, String> earlier, Map<String, String> now) {
        List<String> changed = NamedHashes.differing(earlier, now).stream()
                .sorted(Comparator.comparing(name -> !name.startsWith("file ")))
                .toList();
        boolean hasCause = !changed.stream().allMatch(InputChange::followsFromOthers);
        return changed.stream()
                .filter(name -> !(hasCause && followsFromOthers(name)))
                .map(name -> new InputChange(Input.read(name).shown(), kindOf(name, earlier, now)))
                .distinct()
                .toList();
    }

    /** Of a part that differs. */
    static Kind kindOf(String name, Map<String, String> earlier, Map<String, String> now) {
        return !earlier.containsKey(name) ? Kind.NEW : now.containsKey(name) ? Kind.CHANGED : Kind.GONE;
    }

    private static boolean followsFromOthers(String name) {
        Input input = Input.read(name);
        return input.shown().matches("the class path's order|the paths in .*") || input instanceof Input.AllSettings;
    }
}
