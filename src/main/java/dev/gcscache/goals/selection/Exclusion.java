package dev.gcscache.goals.selection;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Surefire compiles a pattern anew for each class that it tries it on, so one short pattern names all classes to skip. */
final class Exclusion {

    private Exclusion() {}

    /** Matches the files of the skipped classes and of those nested in them, and none of the other {@code classes}. */
    static String of(Collection<String> classes, Set<String> skipped) {
        SortedMap<String, Boolean> files = new TreeMap<>();
        classes.forEach(name -> files.put(name.replace('.', '/') + ".", skipped.contains(name)));
        return "%regex[" + from(files, 0) + ".*]";
    }

    /** For names that are the same before {@code at}, and of which some are skipped. */
    private static String from(SortedMap<String, Boolean> files, int at) {
        if (!files.containsValue(false)) {
            return "";
        }
        Map<Character, SortedMap<String, Boolean>> byLetter = new TreeMap<>();
        files.forEach((name, skips) -> byLetter.computeIfAbsent(name.charAt(at), letter -> new TreeMap<>())
                .put(name, skips));
        List<String> ways = new ArrayList<>();
        byLetter.forEach((letter, next) -> {
            if (next.containsValue(true)) {
                ways.add((letter == '.' ? "[.$]" : letter.toString()) + from(next, at + 1));
            }
        });
        return ways.size() == 1 ? ways.get(0) : "(?:" + String.join("|", ways) + ")";
    }

    /** Any other sign means something to Surefire, to Maven or in a pattern. */
    static boolean canName(String type) {
        return type.chars().allMatch(sign -> sign == '.' || sign == '_' || Character.isLetterOrDigit(sign));
    }
}
