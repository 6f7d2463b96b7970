package dev.gcscache.goals;

import dev.gcscache.machine.Reporter;
import dev.gcscache.text.Suggestions;
import dev.gcscache.text.Text;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The goals that the user wants to run in spite of a hit. */
final class Reruns {
    static final String FLAG = "-Dgcs-cache.goals.rerun=";

    private final List<String> wanted;
    private final Set<String> reached = ConcurrentHashMap.newKeySet();

    Reruns(List<String> wanted) {
        this.wanted = wanted;
    }

    /** {@code goal} is its name in the log. Its module and its execution's id may be left out. */
    boolean include(String module, String goal, GoalKind kind) {
        if (wanted.isEmpty()) {
            return false;
        }
        List<String> names = Stream.concat(
                        Stream.of(goal, goal.replaceFirst("@.*", ""))
                                .flatMap(name -> Stream.of(name, module + " " + name)),
                        kind.group().stream())
                .toList();
        reached.addAll(names);
        return names.stream().anyMatch(wanted::contains);
    }

    /** Whoever mistypes a name would believe that the goal has run. */
    void warnOfUnreached(Reporter reporter) {
        wanted.stream()
                .filter(name -> !reached.contains(name))
                .forEach(name -> reporter.warn("goals.rerun names " + Text.quote(name)
                        + ", but the build has reached no such goal with a rule. Write "
                        + Suggestions.closest(name, reached)
                                .orElse("tests, or a goal as the log names it, such as compiler:compile")
                        + "."));
    }
}
