package dev.gcscache.it;

import static org.assertj.core.api.Assertions.contentOf;

import dev.gcscache.text.Json;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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

    /** What the report says of each test class. */
    static Map<String, String> fates(Checkout checkout) throws Exception {
        Map<String, String> fates = new TreeMap<>();
        Json.parseLarge(Files.readAllBytes(checkout.path("target/gcs-cache/report.json")))
                .findValues("testClasses")
                .forEach(classes -> fates.putAll(Json.textFields(classes)));
        return fates;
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
