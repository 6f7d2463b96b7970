package dev.gcscache.goals.rules;

import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the rule of an execution: the built-in one, with what the user's file adds to it. */
public final class Rules {
    public static final String FILE = ".mvn/gcs-cache.json";

    /** These are quick, or must see the present time, version or properties. */
    private static final Pattern ALWAYS = Pattern.compile(
            "maven-(clean|resources|jar|war|source|install|deploy|enforcer|toolchains)-plugin:.*|flatten-maven-plugin:.*|build-helper-maven-plugin:.*"
                    + "|.*:(repackage|prepare-agent.*)|maven-failsafe-plugin:verify|(maven-pmd|spotbugs-maven|jacoco-maven)-plugin:.*check");

    /** What libraries do with settings. Each part of it has the library in the place of a plugin, and holds for all tests. */
    private static final String LIBRARIES = "libraries.json";

    private final List<RuleFile.Scoped> users;
    private final Map<String, List<RuleFile.Scoped>> builtIn = new ConcurrentHashMap<>();

    private final Map<List<String>, Optional<Rule>> found = new ConcurrentHashMap<>();

    private Rules(List<RuleFile.Scoped> users) {
        this.users = new ArrayList<>(users);
    }

    /** {@code top} is the folder that holds .mvn. */
    public static Rules read(Path top) {
        try {
            return new Rules(RuleFile.parse(Files.readAllBytes(top.resolve(FILE)), FILE));
        } catch (NoSuchFileException none) {
            return new Rules(List.of());
        } catch (IOException e) {
            throw new ConfigException(
                    "Cannot read " + FILE + ": " + CacheException.reason(e) + ". Check its permissions.", e);
        }
    }

    /** {@code plugin} is its groupId and artifactId. */
    public Optional<Rule> find(String plugin, String goal, String execution) {
        return found.computeIfAbsent(List.of(plugin, goal, execution), key -> join(plugin, goal, execution));
    }

    private Optional<Rule> join(String plugin, String goal, String execution) {
        boolean isReplaced =
                users.stream().anyMatch(entry -> entry.replaces() && entry.covers(plugin, goal, execution));
        return Stream.concat(
                        isReplaced ? Stream.empty() : builtIn.computeIfAbsent(plugin, Rules::load).stream(),
                        users.stream())
                .filter(entry -> entry.covers(plugin, goal, execution))
                .map(RuleFile.Scoped::rule)
                .reduce(Rule::and)
                .map(rule -> rule.runsTests() ? withLibraries(rule) : rule)
                // A script that someone runs by hand is there for what it prints.
                .filter(rule -> rule.isBuiltIn()
                        || !execution.equals("default-cli")
                        || users.stream().anyMatch(entry -> entry.covers(plugin, goal, execution)));
    }

    private Rule withLibraries(Rule rule) {
        return builtIn.computeIfAbsent(LIBRARIES, Rules::resource).stream()
                .map(RuleFile.Scoped::rule)
                .map(Rule::asAddition)
                .reduce(rule, Rule::and);
    }

    /** Whether a goal that has no rule might gain from one. */
    public static boolean mayHaveOne(String artifactId, String goal) {
        return !ALWAYS.matcher(artifactId + ":" + goal).matches();
    }

    /** Why a goal that has no rule runs, with the remedy if there is one. */
    public static String whyNone(String artifactId, String goal) {
        return mayHaveOne(artifactId, goal)
                ? "it has no rule. Add one in " + FILE
                : "it is meant to run in every build";
    }

    /**
     * Call before the first goal. Returns a message for each of the user's rules that fits no execution. What such a rule was probably
     * meant for is not cached, since the rule may be all that keeps it from a wrong hit.
     */
    public List<String> check(Supplier<Map<String, Misfit.Plugin>> poms) {
        Map<String, Misfit.Plugin> plugins = users.isEmpty() ? Map.of() : poms.get();
        List<String> messages = new ArrayList<>();
        for (RuleFile.Scoped entry : List.copyOf(users)) {
            Misfit.of(entry, plugins, this::builtInGoals).ifPresent(misfit -> {
                messages.add(misfit.message());
                Optional.ofNullable(misfit.instead()).ifPresent(users::add);
            });
        }
        return messages;
    }

    private List<String> builtInGoals(String plugin) {
        return builtIn.computeIfAbsent(plugin, Rules::load).stream()
                .flatMap(entry -> entry.goals().stream())
                .toList();
    }

    private static List<RuleFile.Scoped> load(String plugin) {
        return resource("rules/" + plugin.replace(':', '.') + ".json");
    }

    private static List<RuleFile.Scoped> resource(String name) {
        try (InputStream in = Rules.class.getResourceAsStream("/META-INF/gcs-cache/" + name)) {
            return in == null ? List.of() : RuleFile.parse(in.readAllBytes(), "");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
