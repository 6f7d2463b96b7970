package dev.gcscache.report;

import static java.util.Objects.requireNonNull;

import dev.gcscache.inputs.InputChange;
import dev.gcscache.machine.Reporter;
import dev.gcscache.text.Format;
import dev.gcscache.text.Json;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Names the inputs in which two builds differ. Later goals often differ only because earlier ones do, so it names the first few. */
public final class CompareGoal {
    private static final int GOALS = 5;
    private static final int INPUTS = 10;

    private CompareGoal() {}

    public static void run(Path first, Path second, Reporter reporter) {
        Map<String, Map<String, String>> one = inputs(first);
        Map<String, Map<String, String>> other = inputs(second);
        List<String> shared = one.keySet().stream().filter(other::containsKey).toList();
        List<String> differing = shared.stream()
                .filter(goal -> !Objects.equals(one.get(goal), other.get(goal)))
                .toList();
        for (String goal : differing.subList(0, Math.min(GOALS, differing.size()))) {
            List<InputChange> changes =
                    InputChange.between(requireNonNull(one.get(goal)), requireNonNull(other.get(goal)));
            reporter.info(goal + ":");
            changes.stream()
                    .limit(INPUTS)
                    .forEach(change -> reporter.info("  " + change.name()
                            + switch (change.kind()) {
                                case NEW -> " is only in the second";
                                case GONE -> " is only in the first";
                                default -> " differs";
                            }));
            if (changes.size() > INPUTS) {
                reporter.info("  and " + (changes.size() - INPUTS) + " more");
            }
        }
        int alone = one.size() + other.size() - 2 * shared.size();
        reporter.info(
                "The inputs differ for " + differing.size() + " of the " + Format.count(shared.size(), "cached goal")
                        + " that both builds have." + (alone == 0 ? "" : " Only one build has " + alone + " more."));
    }

    private static Map<String, Map<String, String>> inputs(Path report) {
        Map<String, Map<String, String>> inputs = new LinkedHashMap<>();
        BuildReport.read(report)
                .having("inputs")
                .forEach(goal -> inputs.putIfAbsent(BuildReport.name(goal), Json.textFields(goal.path("inputs"))));
        return inputs;
    }
}
