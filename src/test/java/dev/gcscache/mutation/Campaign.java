package dev.gcscache.mutation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** Makes one change at a time to a compiled project, and compares the run of the selected test classes with that of all. */
public final class Campaign {

    private static final Pattern SUITE = Pattern.compile("<testsuite[^>]*? name=\"([^\"$]+)[^>]*? time=\"([\\d.,]+)\"");
    private static final Pattern RUNNING = Pattern.compile("] Running ([^$\\s]+)");
    private static final Pattern FAILURE = Pattern.compile("<testsuite [^>]*(errors|failures)=\"[1-9]");

    public enum Way {
        /** Runs all classes of the unchanged project, and stores them. */
        STORING,
        /** Stores nothing, so that each change meets the same stored run. */
        SELECTING,
        PLAIN
    }

    /** Runs the tests, and compiles nothing. */
    @FunctionalInterface
    public interface Tests {
        /** Maven's log. Empty if the run had to be stopped. */
        String run(Way way) throws Exception;
    }

    /** {@code seconds} and {@code failed} are by the module and the name of each class. */
    private record Verdict(String words, Map<String, Double> seconds, Set<String> failed) {
        boolean agreesWith(Verdict other) {
            return words.equals(other.words) && failed.equals(other.failed);
        }
    }

    /** {@code share} is the part of the unchanged project's test time that ran again. */
    public record Step(String verdict, double share, boolean isGuarded, boolean isCompared, boolean isWrong) {}

    private final Path project;
    private final Tests tests;
    private final PrintStream out;
    private final List<Path> targets;

    public Campaign(Path project, Tests tests, PrintStream out) throws IOException {
        this.project = project;
        this.tests = tests;
        this.out = out;
        try (Stream<Path> files = Files.walk(project)) {
            this.targets = files.filter(file -> file.endsWith("pom.xml"))
                    .filter(pom -> !project.relativize(pom).toString().matches("(.*/)?(target|src)/.*"))
                    .map(pom -> pom.resolveSibling("target"))
                    .filter(Files::isDirectory)
                    .sorted()
                    .toList();
        }
    }

    /** A selected run that passes and skips a class is always compared. Of those that fail, one in {@code sample} is. */
    public List<Step> run(long seed, int count, int sample) throws Exception {
        Verdict unchanged = verdict(tests.run(Way.STORING));
        if (!unchanged.words.equals("passes") || unchanged.seconds.isEmpty()) {
            throw new IllegalStateException("The unchanged project has no tests that pass: it " + unchanged.words);
        }
        List<Step> steps = new ArrayList<>();
        for (Mutant mutant : Mutant.draw(targets, seed, count)) {
            byte[] before = Files.readAllBytes(mutant.file());
            byte[] changed = mutant.change().apply(before);
            long failures = count(steps, step -> step.verdict.equals("fails"));
            Files.write(mutant.file(), changed);
            try {
                out.print(steps.size() + 1 + ". " + mutant.words() + ": ");
                steps.add(step(unchanged.seconds, failures % sample == 0));
                if (!Arrays.equals(changed, Files.readAllBytes(mutant.file()))) {
                    throw new IllegalStateException("The build has undone the change to " + mutant.file());
                }
            } finally {
                Files.write(mutant.file(), before);
            }
        }
        summarise(steps);
        return steps;
    }

    private Step step(Map<String, Double> seconds, boolean confirmsFailure) throws Exception {
        String log = build(Way.SELECTING);
        Verdict selected = verdict(log);
        Set<String> ran = new TreeSet<>(seconds.keySet());
        Set<String> begun =
                RUNNING.matcher(log).results().map(line -> line.group(1)).collect(Collectors.toSet());
        ran.removeIf(name -> !log.isEmpty() && !begun.contains(name.substring(name.lastIndexOf(' ') + 1)));
        double share = sum(ran, seconds) / sum(seconds.keySet(), seconds);
        boolean compares = ran.size() < seconds.size() && (selected.words.equals("passes") || confirmsFailure);
        Verdict whole = compares ? verdict(build(Way.PLAIN)) : selected;
        boolean isWrong = !whole.agreesWith(selected);
        Matcher guard = Pattern.compile("runs all test classes, because .*").matcher(log);
        Step step = new Step(selected.words, share, guard.find(), compares, isWrong);
        out.printf(
                Locale.ROOT,
                "%s, ran %d of %d, %.2f%s%s%n",
                selected.words,
                ran.size(),
                seconds.size(),
                share,
                step.isGuarded ? "; " + guard.group() : "",
                isWrong
                        ? "; WRONG: " + selected.failed + " failed, but the whole run " + whole.words + " "
                                + whole.failed
                        : compares ? "; the whole run agrees" : "");
        return step;
    }

    private String build(Way way) throws Exception {
        for (Path target : targets) {
            FileUtils.deleteDirectory(target.resolve("surefire-reports").toFile());
        }
        return tests.run(way);
    }

    private Verdict verdict(String log) throws IOException {
        Map<String, Double> seconds = new TreeMap<>();
        Set<String> failed = new TreeSet<>();
        for (Path target : targets) {
            for (Path file : reports(target.resolve("surefire-reports"))) {
                String xml = new String(Files.readAllBytes(file), UTF_8);
                Matcher suite = SUITE.matcher(xml);
                if (suite.find()) {
                    String name = project.relativize(target) + " " + suite.group(1);
                    seconds.merge(name, Double.valueOf(suite.group(2).replace(",", "")), Double::sum);
                    if (FAILURE.matcher(xml).find()) {
                        failed.add(name);
                    }
                }
            }
        }
        return new Verdict(
                log.isEmpty() ? "hangs" : log.contains("BUILD SUCCESS") ? "passes" : "fails", seconds, failed);
    }

    private static List<Path> reports(Path folder) throws IOException {
        try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
            return files.filter(file -> file.getFileName().toString().matches("TEST-.*\\.xml"))
                    .toList();
        }
    }

    private static double sum(Set<String> names, Map<String, Double> seconds) {
        return names.stream().mapToDouble(seconds::get).sum();
    }

    private static long count(List<Step> steps, Predicate<Step> wanted) {
        return steps.stream().filter(wanted).count();
    }

    private void summarise(List<Step> steps) {
        double[] shares = steps.stream().mapToDouble(Step::share).sorted().toArray();
        out.printf(
                Locale.ROOT,
                "%d changes: %s.%nCompared with the whole run: %d, of which %d were wrong. A guard made all run: %d.%n"
                        + "Share of the test time that ran again: median %.2f, mean %.2f.%n",
                steps.size(),
                steps.stream().collect(Collectors.groupingBy(Step::verdict, TreeMap::new, Collectors.counting())),
                count(steps, Step::isCompared),
                count(steps, Step::isWrong),
                count(steps, Step::isGuarded),
                (shares[(shares.length - 1) / 2] + shares[shares.length / 2]) / 2,
                Arrays.stream(shares).average().orElseThrow());
    }
}
