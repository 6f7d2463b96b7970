package dev.gcscache.it;

import static org.assertj.core.api.Assertions.contentOf;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** What the scenarios of the choice of test classes share. */
abstract class SelectionScenario extends GoalCacheScenario {

    /** The top-level test classes that have run. */
    static List<String> classesIn(BuildLog log) {
        return Pattern.compile("Running (\\w+\\.\\w+)")
                .matcher(log.text())
                .results()
                .map(line -> line.group(1))
                .distinct()
                .toList();
    }

    /** JaCoCo's figures for each method and line, in no order. */
    static String coverage(Checkout checkout, String module) {
        String[] parts = contentOf(
                        checkout.path(module + "/target/site/jacoco/jacoco.xml").toFile())
                .replaceAll("<sessioninfo [^>]*>", "")
                .split("(?=<(class|sourcefile) )|(?<=</(class|sourcefile)>)", -1);
        Arrays.sort(parts);
        return String.join("\n", parts);
    }
}
