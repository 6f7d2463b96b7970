package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.codehaus.plexus.util.FileUtils;
import org.jspecify.annotations.Nullable;

/**
 * After each random edit, a build with the cache must end as one without it does in a fresh checkout. The properties
 * {@code differential.steps} and {@code differential.seed} choose the run.
 */
public final class DifferentialScenario extends GoalCacheScenario {
    /** An aspect's class holds the checkout's path. Its advice is copied into the woven class. */
    private static final String UNCOMPARED = ".*/(maven-archiver|surefire-reports)/.*|.*Advice\\.class";

    private final long seed = Long.getLong("differential.seed", 1);
    private final RandomReactor reactor = new RandomReactor(seed);
    private final Map<String, Integer> counts = new TreeMap<>();

    @Override
    void run() throws Exception {
        Random random = new Random(~seed);
        RandomReactor.publishJars(installation().repository());
        reactor.turn("product");
        Checkout used = reactor.writeTo(project());
        Checkout builtPlainly = reactor.writeTo(project());
        set(plain(builtPlainly, arguments(reactor))).succeeds();
        step("a fresh checkout", used, builtPlainly);
        step("no change", used, builtPlainly);
        Checkout reference = step(reactor.turn("core body"), used, null);
        step("a checkout that was built without the cache", builtPlainly, reference);
        Stream.of("vendor", "added", "unasked", "unasked variable").forEach(reactor::turn);
        int hits = counts.getOrDefault("tests hit", 0);
        step(reactor.turn("product") + ", and jars and settings that no test asks for", used, null);
        assertThat(counts).containsEntry("tests hit", hits + 1);

        for (int step = 1; step <= Integer.getInteger("differential.steps", 2); step++) {
            String edit = "step " + step + " of seed " + seed + ": " + reactor.edit();
            Checkout checkout = random.nextInt(3) == 0 ? project() : used;
            if (checkout == used && random.nextInt(8) == 0) {
                set(plain(reactor.writeTo(used), arguments(reactor)))
                        .withOthersStackTraces()
                        .ends();
            }
            FileUtils.deleteDirectory(step(edit, checkout, null).root().toFile());
        }
        out().println("\nOutcomes: " + counts);
        assertThat(counts).containsKeys("hit", "miss");
    }

    /** Compares with a checkout in which the same has been built with success, or else with a new one, and returns that. */
    private Checkout step(String name, Checkout checkout, @Nullable Checkout built) throws Exception {
        out().println("\n" + name);
        Checkout reference = built != null ? built : reactor.writeTo(project());
        List<String> expected = built != null
                ? List.of()
                : verdict(set(plain(reference, arguments(reactor)))
                        .withOthersStackTraces()
                        .ends());
        BuildLog actual = set(cached(reactor.writeTo(checkout), arguments(reactor)))
                .withOthersStackTraces()
                .ends();

        assertThat(actual.text()).as("the modules with fixtures alone").doesNotContain("found no test");
        assertThat(verdict(actual)).as(name).isEqualTo(expected);
        if (expected.isEmpty()) {
            BuildProducts.assertSame(checkout, reference, UNCOMPARED);
        } else {
            count(expected.toString().contains("surefire") ? "failing tests" : "failing compilers");
            reactor.undo();
        }
        outcomes(actual).values().forEach(outcome -> count(outcome.contains("not stored") ? "not stored" : outcome));
        tests(actual).values().forEach(outcome -> count("tests " + outcome));
        return reference;
    }

    private Mvn set(Mvn build) {
        reactor.variables().forEach(build::variable);
        return build;
    }

    private void count(String outcome) {
        counts.merge(outcome.replaceFirst("(?s),.*", ""), 1, Integer::sum);
    }

    private static String[] arguments(RandomReactor reactor) {
        return Stream.concat(Stream.of("package"), reactor.flags().stream()).toArray(String[]::new);
    }

    /** The goals that failed. */
    private static List<String> verdict(BuildLog log) {
        return Pattern.compile("Failed to execute goal \\S+ \\S+ on project \\w+")
                .matcher(log.text())
                .results()
                .map(MatchResult::group)
                .toList();
    }
}
